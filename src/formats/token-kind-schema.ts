import * as v from "valibot";

export const tokenKindSchema = v.picklist([
  "word",
  "subject",
  "header",
  "link",
  "attachment",
  "html",
  "sign",
]);
