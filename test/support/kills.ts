import { setTimeout } from "node:timers/promises";
import { GTUBE, goodLetter, junkLetter, many } from "./letters";
import { Phone } from "./phone";
import { LOGIN, Watcher } from "./watcher";

const FLOOD = 60;

/** Kills a watcher at some point of each flood, and has a phone rescue a message before the next start. */
export async function floodWithKills(server, { user, url, database }, kills) {
  const phone = new Phone(server, user);
  const [sent, rescued] = [[], []];
  for (let kill = 0; kill < kills; kill++) {
    const junked = new Set(server.subjects(user, "Junk"));
    const watcher = await new Watcher(database, url).watching();
    const [junk, good] = [
      many(FLOOD, (n) => `Junk ${kill}.${n}`),
      many(FLOOD / 4, (n) => `Good ${kill}.${n}`),
    ];
    sent.push(...junk, ...good);
    const before = server.count(user, "Junk");
    // The test string keeps it junk, however many like it are rescued.
    server.deliver(
      user,
      junk.map((subject) => junkLetter(subject, { body: GTUBE })),
    );
    server.deliver(
      user,
      good.map((subject) => goodLetter(subject)),
    );
    // Every other kill comes as the server moves mail, and the rest at any time before or after.
    if (kill % 2 === 0)
      while (server.count(user, "Junk") === before && watcher.child.exitCode === null) await setTimeout(1);
    else await setTimeout(Math.random() * 1200);
    await watcher.stop("SIGKILL");
    const wanted = server.subjects(user, "Junk").find((subject) => !junked.has(subject));
    if (!wanted) continue;
    await watcher.until(() => phone.move("Junk", [wanted], "INBOX").then(() => true), "the rescue");
    rescued.push(wanted);
  }
  const last = new Watcher(database, url, [...LOGIN, "--once"]);
  await last.status;
  const [inbox, inJunk] = [server.subjects(user), server.subjects(user, "Junk")];
  const present = new Set([...inbox, ...inJunk]);
  return {
    rescued: rescued.length,
    lost: sent.filter((subject) => !present.has(subject)).length,
    doubled: inbox.length + inJunk.length - present.size,
    undone: rescued.filter((subject) => !inbox.includes(subject)).length,
    unfiltered: inbox.filter((subject) => subject.startsWith("Junk") && !rescued.includes(subject)).length,
    goodJunked: inJunk.filter((subject) => subject.startsWith("Good")).length,
  };
}
