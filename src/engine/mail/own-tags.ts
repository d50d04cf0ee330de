export const JUNK_TAG = "chaff-junk";
export const UNSURE_TAG = "chaff-unsure";
