import type { Bucket } from "../../../background/api";

export type Kind = NonNullable<Bucket["kind"]>;

export const KINDS: readonly Kind[] = ["newsletter", "notification"];
