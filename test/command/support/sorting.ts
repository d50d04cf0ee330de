// A database with buckets, and mail for it to sort.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { readBackup, writeBackup } from "../../../src/formats/chaff-files/backup";
import { GTUBE } from "../../support/letters";
import { good, newPath, ok, trained } from "./chaff";

export const BULK = {
  from: "Fernway <no-reply@fernway.test>",
  headers: ["List-Unsubscribe: <https://fernway.test/leave>", "Precedence: bulk"],
};

/** Has learned junk and good mail. `names` gives each bucket the word of its rule. */
export async function sortingDatabase(
  names = { compost: "Garden Club", minutes: "Büro", escape: "../x" },
  lessons = [],
  edit = (_data) => {},
) {
  const [dump, database] = [newPath(), newPath()];
  ok(["-d", trained(), "-D", dump]);
  const { data, places } = await readBackup(gunzipSync(readFileSync(dump)));
  data.buckets = Object.values(names).map((name, id) => ({
    id,
    name,
    colour: "#336699",
    tag: null,
    folderId: null,
  }));
  data.nextBucketId = data.buckets.length;
  data.rules = Object.keys(names).map((contains, target) => ({ field: "subject", contains, target }));
  data.lessons.push(...lessons);
  edit(data);
  const backup = await writeBackup(data, places, Date.now());
  ok(["-d", database, "-R", newPath(Buffer.from(await backup.arrayBuffer()))]);
  return database;
}

/** Each with its subject, and the folder that the recipes give it. */
export function toSort() {
  const planted = ["X-Chaff-Kind: newsletter", "x-chaff-bucket: Garden Club"];
  return [
    ["Ferns in May", BULK, "Newsletters"],
    ["Your order has shipped", BULK, "Notifications"],
    ["Compost for ferns", BULK, "Garden Club"],
    ["Escape to the country", BULK, "INBOX"],
    ["Your sign-in code", BULK, "INBOX"],
    ["Planted", { headers: planted }, "INBOX"],
    ["Cheap ferns", { ...BULK, body: GTUBE }, "Junk"],
  ].map(([subject, options, folder]) => [subject, good(subject, options), folder]);
}
