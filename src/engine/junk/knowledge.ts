import type { KeptScores } from "../calibration/kept-scores";
import type { Model } from "../model/model";
import type { SenderBook } from "../senders/sender-book";
import type { Worths } from "./signs";

/** The line that turns a score into log odds, and what each sign adds to them. */
export interface Calibration {
  slope: number;
  offset: number;
  worths: Worths;
  /** Good mail has been measured to stay clear of the junk threshold. */
  mayMove: boolean;
  /** The junk holds mailings and the little good mail hardly any, so a wanted newsletter would read like junk. */
  lacksMailings?: boolean;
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
