import type { KeptScores } from "../calibration/kept-scores";
import type { Line } from "../calibration/logistic-fit";
import type { Model } from "../model/model";
import type { SenderBook } from "../senders/sender-book";
import type { SignWorths } from "./sign-worths";

/** The line that turns a score into log odds, and what each sign of deceit adds to them. */
export interface Calibration extends Line {
  /** Without them, each sign has its starting worth. */
  worths?: SignWorths;
}

/** Counts that came without lessons. They stand beside the user's own model and never change. */
export interface Source {
  /** `imported`: the user's training from another filter. `shared`: someone else's database. */
  role: "imported" | "shared";
  /** Which of an analysis's hashes the model is looked up by. */
  keys: "tokens" | "qsfKeys";
  model: Model;
}

/** All that a rating is made from. */
export interface Knowledge {
  own: Model;
  sources: readonly Source[];
  /** Without them, ratings are not fitted to the user's mail. */
  scores?: KeptScores;
  /** In their place, the line that was fitted to them: for a reader that starts anew for each message. */
  calibration?: Calibration | null;
  senders?: SenderBook;
}
