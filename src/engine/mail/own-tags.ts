export const JUNK_TAG = "chaff-junk";
export const UNSURE_TAG = "chaff-unsure";
/** On mail that the add-on has put in Junk by itself, where the server runs the command and learns from moves. */
export const MOVED_TAG = "chaff-moved";
