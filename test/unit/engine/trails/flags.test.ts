import { expect, test } from "vitest";
import { Follower, lessonIn, messageIn, rowIn } from "./trail-kit";

const commandsOf = (folderId, row, marks, more, isSelected = true) =>
  new Follower([rowIn(folderId, row)]).observe({
    ...{ kind: "flagged", message: messageIn(folderId, more), marks },
    ...{ isSelected, isArriving: false },
  });

test.each([
  ["selected mail", "junk", true, []],
  ["other mail", "nothing", false, []],
  ["selected mail that Chaff has tagged as junk", "nothing", true, ["chaff-junk"]],
])("a junk flag on %s teaches %s", (_, lesson, isSelected, tags) => {
  expect(lessonIn(commandsOf("inbox", {}, ["junk true"], { tags }, isSelected))).toBe(lesson);
});

test.each([
  ["unsure", "good"],
  ["good", "nothing"],
  ["junk", "nothing"],
])("a star on %s mail teaches %s", (verdict, lesson) => {
  expect(lessonIn(commandsOf("inbox", { verdict }, ["starred"]))).toBe(lesson);
});

const TAUGHT = { taughtBucketId: 1 };
const FILED = { bucketId: 1, ownTags: ["bill"] };

test.each([
  [["tagged bill"], ["bill"], {}, "inbox", "the bucket"],
  [["tagged $label1"], ["$label1"], {}, "inbox", "nothing"],
  [["tagged trip"], ["bill", "trip"], TAUGHT, "inbox", "the other bucket"],
  [["untagged bill", "tagged trip"], ["trip"], TAUGHT, "inbox", "the other bucket"],
  [["untagged bill"], ["trip"], TAUGHT, "inbox", "the other bucket"],
  [["untagged bill"], ["trip"], { ...TAUGHT, ownTags: ["trip"] }, "inbox", "a retraction"],
  [["untagged bill"], [], TAUGHT, "inbox", "a retraction"],
  [["untagged trip"], ["bill"], TAUGHT, "inbox", "nothing"],
  [["untagged bill"], [], FILED, "inbox", "no bucket"],
  [["untagged bill"], [], FILED, "bills", "nothing"],
  [["untagged bill"], [], FILED, "off", "nothing"],
])("%j, which leaves the tags %j on mail with %j in %s, gives %s", (marks, tags, row, folderId, lesson) => {
  expect(lessonIn(commandsOf(folderId, row, marks, { tags }))).toBe(lesson);
});
