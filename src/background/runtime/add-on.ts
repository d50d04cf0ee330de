import type { Pipeline } from "../../pipeline/pipeline";
import type { Store } from "../../store/store";

/** The pipeline with the whole store, of which the pages' calls need more than it does. */
export type AddOn = Pipeline<Store>;
