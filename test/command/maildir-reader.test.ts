import * as fs from "node:fs";
import { join } from "node:path";
import { MaildirReader } from "../../src/command/maildir/maildir-reader";
import { mailReaderContract } from "../support/mail-host-contract";
import { newPath } from "./support/chaff";

mailReaderContract(async (letters) => {
  const good = newPath();
  const junk = join(good, ".Junk");
  for (const folder of [good, junk]) fs.mkdirSync(join(folder, "cur"), { recursive: true });
  for (const [index, { raw, read }] of letters.entries()) {
    const path = join(good, "cur", `${index}.test:2,${read ? "S" : ""}`);
    fs.writeFileSync(path, raw);
    // A message's time is that of its file.
    const time = new Date(/^Date: (.*)/m.exec(raw)[1]);
    fs.utimesSync(path, time, time);
  }
  const mail = new MaildirReader({ junk, good, sent: [], subjectMarker: null }, () => []);
  const [{ folders }] = await mail.accounts();
  const idOf = (use) => folders.find((each) => each.use === use).id;
  return { mail, inbox: idOf("inbox"), junk: idOf("junk") };
});
