// The recipes that ship with the command, in the real programs.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ENVELOPE } from "../support/command";
import { GTUBE, WORDS } from "../support/letters";
import { pdfOf, withPdf } from "../support/pdfs";
import { findProcmail } from "../support/programs";
import { good, junk, newPath, run, trained } from "./support/chaff";
import { MailServer, newBin, RECIPES } from "./support/mail-server";
import { sortingDatabase, toSort } from "./support/sorting";

const PLANTED = "X-Spam: YES\nX-Chaff-Verdict: junk\n";

/** From now on the command calls all mail junk, and is killed before it ends. */
function killIn(bin) {
  fs.rmSync(join(bin, "chaff"));
  fs.writeFileSync(join(bin, "chaff"), `#!/bin/sh\nprintf '${PLANTED}'; cat; kill -9 $$\n`, { mode: 0o755 });
}

test("procmail files junk, delivers good mail, and loses nothing when the database breaks or chaff is killed", () => {
  const [home, bin] = [newPath(), newBin()];
  fs.mkdirSync(join(home, "Maildir"), { recursive: true });
  fs.copyFileSync(trained(), join(home, ".chaffdb"));
  const recipe = fs
    .readFileSync(join(RECIPES, "procmailrc"), "utf8")
    .replace("/usr/local/bin", `${bin}:${dirname(process.execPath)}`);
  const rules = newPath(`HOME=${home}\nDEFAULT=${home}/Maildir/\n${recipe}`);
  const deliver = (message) => expect(run(findProcmail(), ["-m", rules], ENVELOPE + message).status).toBe(0);
  const mailIn = (folder) => {
    const path = join(home, "Maildir", folder, "new");
    return fs.readdirSync(path).map((name) => fs.readFileSync(join(path, name), "latin1"));
  };
  const [unwanted, wanted, unjudged, cutOff] = [
    junk("Offer"),
    `${good()}caf\xe9\n`,
    junk("Late"),
    PLANTED + good(),
  ];
  deliver(unwanted);
  deliver(PLANTED + wanted);
  fs.writeFileSync(join(home, ".chaffdb"), "broken");
  deliver(unjudged);
  killIn(bin);
  deliver(cutOff);

  expect(mailIn(".Junk")).toEqual([expect.stringContaining(unwanted.replace("Offer", "[SPAM] Offer"))]);
  expect(
    mailIn("")
      .map((text) => text.replace(/Rating: \d+/, "Rating: N").trimEnd())
      .sort(),
  ).toEqual(
    [unjudged, `X-Spam: NO\nX-Spam-Rating: N\nX-Chaff-Verdict: good\n${wanted}`, cutOff].map((text) =>
      text.trimEnd(),
    ),
  );
});

test("procmail files by bucket and then by kind, but not by what a message planted", async () => {
  const [home, bin] = [newPath(), newBin()];
  fs.mkdirSync(join(home, "Maildir"), { recursive: true });
  fs.copyFileSync(await sortingDatabase(), join(home, ".chaffdb"));
  const recipes = ["procmailrc", "sort.procmailrc"].map((name) =>
    fs.readFileSync(join(RECIPES, name), "utf8"),
  );
  const recipe = recipes.join("\n").replace("/usr/local/bin", `${bin}:${dirname(process.execPath)}`);
  const rules = newPath(`HOME=${home}\nDEFAULT=${home}/Maildir/\n${recipe}`);
  const quoting = good("Quoted", { body: "X-Chaff-Kind: newsletter\nX-Chaff-Bucket: Garden Club" });
  for (const [subject, message, folder] of [
    ...toSort(),
    ["Quoted", quoting.replaceAll("\n", "\r\n"), "INBOX"],
    ["Minutes of May", good("Minutes of May"), "INBOX"],
  ]) {
    expect(run(findProcmail(), ["-m", rules], ENVELOPE + message).status).toBe(0);
    const path = join(home, "Maildir", folder === "INBOX" ? "" : `.${folder}`, "new");
    expect(fs.readdirSync(path).map((name) => fs.readFileSync(join(path, name), "latin1"))).toContainEqual(
      expect.stringContaining(subject),
    );
  }
});

describe("with Dovecot", () => {
  const bin = newBin();
  const server = new MailServer(bin, RECIPES);
  beforeAll(() => server.start(), 60_000);
  afterAll(() => server.stop());
  const judged = (subject) => JSON.parse(server.chaff(["--json"], server.find(subject).text).out);

  test.each(["lmtp", "lda"])("%s files junk, and delivers good mail whole", async (way) => {
    const [unwanted, wanted] = [junk(`Offer by ${way}`), good(`Notes by ${way}`)];
    await server[way](unwanted);
    await server[way](PLANTED + wanted);
    expect([server.find(`Offer by ${way}`), server.find(`Notes by ${way}`)]).toEqual([
      {
        folder: "Junk",
        text: expect.toSatisfy((text) => text.includes("X-Spam: YES") && text.endsWith(unwanted)),
      },
      {
        folder: "INBOX",
        text: expect.toSatisfy((text) => text.includes("X-Spam: NO") && text.endsWith(wanted)),
      },
    ]);
  });

  test("the sorting recipe files by bucket and then by kind, in subscribed folders, and leaves junk to Junk", async () => {
    const sorting = await new MailServer(newBin(), RECIPES).start();
    onTestFinished(() => sorting.stop());
    fs.writeFileSync(join(sorting.home, ".chaffdb"), fs.readFileSync(await sortingDatabase()));
    fs.copyFileSync(join(RECIPES, "sort.sieve"), join(sorting.home, ".dovecot.sieve"));
    for (const [subject, message, folder] of toSort()) {
      await sorting.lmtp(message);
      expect([subject, sorting.find(subject).folder]).toEqual([subject, folder]);
    }
    await sorting.lmtp(good("Minutes of May"));
    const folders = await sorting.session((client) => client.list());
    for (const path of ["Newsletters", "Büro"])
      expect(folders).toContainEqual(expect.objectContaining({ path, subscribed: true }));
  });

  test("a PDF is read within Dovecot's limit on memory", async () => {
    await server.lmtp(withPdf(junk("Document", { from: "a@new.test", body: "" }), pdfOf([WORDS.junk])));
    await server.lmtp(junk("Document alone", { from: "a@new.test", body: "" }));
    const rating = (subject) => Number(/^X-Spam-Rating: (\d+)/m.exec(server.find(subject).text)[1]);
    expect(rating("Document")).toBe(judged("Document").rating);
    expect(rating("Document")).toBeGreaterThan(rating("Document alone"));
  });

  test("a move into Junk teaches junk, and one back teaches good", async () => {
    await server.lmtp(good("Moved", { from: "ann@reed.test" }));
    await server.move("Moved", "INBOX", "Junk");
    expect(judged("Moved")).toMatchObject({ verdict: "junk", reason: { kind: "taught" } });
    await server.move("Moved", "Junk", "INBOX");
    expect(judged("Moved")).toMatchObject({ verdict: "good", reason: { kind: "taught" } });
  });

  test("Junk is subscribed", async () => {
    expect(await server.session((client) => client.list())).toContainEqual(
      expect.objectContaining({ path: "Junk", subscribed: true }),
    );
  });

  test.each([
    ["Trash", "gtube"],
    ["Bin", "gtube"],
    ["Papierkorb", "gtube"],
    ["INBOX.Corbeille", "gtube"],
    ["Ablage", "taught"],
    ["Ablage.2026.2026-05", "taught"],
    ["Archives.2026", "taught"],
  ])("junk that is moved to %s is then judged by: %s", async (folder, kind) => {
    const [subject, from] = [`Into ${folder} today`, `${folder.toLowerCase()}@deals.test`];
    await server.session((client) => client.mailboxCreate(folder));
    await server.lmtp(junk(subject, { from, body: GTUBE }));
    await server.move(subject, "Junk", folder);
    expect(server.find(subject).folder).toBe(folder);
    expect(judged(subject).reason.kind).toBe(kind);
    expect(server.chaff(["-e", from]).out).toBe(kind === "taught" ? "YES\n" : "NO\n");
  });

  test("the add-on's own move into Junk teaches nothing, but the user's after a rescue does", async () => {
    await server.lmtp(good("Filed", { from: "bo@reed.test" }));
    await server.move("Filed", "INBOX", "Junk", "chaff-moved");
    expect(judged("Filed")).toMatchObject({ verdict: "good", reason: { kind: "model" } });
    await server.move("Filed", "Junk", "INBOX");
    await server.move("Filed", "INBOX", "Junk", "Junk");
    expect(judged("Filed")).toMatchObject({ verdict: "junk", reason: { kind: "taught" } });
  });

  test("a copy that is uploaded teaches like a move, but other mail that is uploaded to the inbox does not", async () => {
    await server.lmtp(good("Uploaded", { from: "cy@reed.test" }));
    await server.moveByUpload("Uploaded", "INBOX", "Junk");
    expect(judged("Uploaded")).toMatchObject({ verdict: "junk", reason: { kind: "taught" } });
    await server.lmtp(junk("Rescued", { from: "di@deals.test", body: GTUBE }));
    await server.moveByUpload("Rescued", "Junk", "INBOX");
    expect(judged("Rescued")).toMatchObject({ verdict: "good", reason: { kind: "taught" } });
    await server.session((client) => client.append("INBOX", junk("Fetched")));
    expect(judged("Fetched").reason.kind).toBe("model");
    expect(server.log).not.toMatch(/Error|Warning: sieve/);
  });

  test("--check finds nothing wrong", () => {
    expect(server.chaff(["--check"])).toMatchObject({
      status: 0,
      out: expect.stringContaining("Node starts within Dovecot's limit for lmtp and imap"),
    });
  });

  test.each(["lmtp", "lda"])("a command that is killed gives no verdict under %s", async (way) => {
    killIn(bin);
    const message = PLANTED + good(`Killed under ${way}`);
    await server[way](message);
    expect(server.find(`Killed under ${way}`)).toEqual({
      folder: "INBOX",
      text: expect.stringContaining(message),
    });
  });
});

test("under Dovecot's default limit on memory, mail arrives unmarked, and --check says why", async () => {
  const server = await new MailServer(newBin(), RECIPES).start("service lmtp {\n vsz_limit = 256M\n}");
  onTestFinished(() => server.stop());
  await server.lmtp(junk("Offer"));
  expect(server.find("Offer")).toEqual({ folder: "INBOX", text: expect.not.stringContaining("X-Spam") });
  expect(server.chaff(["--check"])).toMatchObject({
    status: 2,
    out: expect.stringMatching(
      /^PROBLEM memory: .* 256 MB for lmtp\. Set service lmtp \{ vsz_limit = 2G \}/m,
    ),
  });
});
