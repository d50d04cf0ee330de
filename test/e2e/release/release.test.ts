import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { fillLocalFolder, messagesIn } from "../../support/accounts";
import { build, PROJECT, XPI } from "../../support/build";
import { GTUBE, letter } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { install, open, sees } from "../pages/pages";

const scratch = fs.mkdtempSync(join(tmpdir(), "chaff-release-"));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const shipped = unzipSync(fs.readFileSync(XPI));
const manifest = JSON.parse(strFromU8(shipped["manifest.json"]));

function unpackedSource(name) {
  const folder = join(scratch, name);
  for (const [path, bytes] of Object.entries(
    unzipSync(fs.readFileSync(join(PROJECT, "artifacts/chaff-source.zip"))),
  )) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** The packages are lent, as installing them again would take minutes and prove only that npm works. */
function builtIn(folder, env) {
  fs.renameSync(join(scratch, "node_modules"), join(folder, "node_modules"));
  build(folder, env);
  fs.renameSync(join(folder, "node_modules"), join(scratch, "node_modules"));
  return join(folder, "artifacts/chaff.xpi");
}

let rebuilt;

test("the source archive and a git clone build the same bytes, in another place and time zone", () => {
  const lend = (...flags) =>
    execFileSync("cp", [...flags, join(PROJECT, "node_modules"), scratch], { stdio: "ignore" });
  try {
    lend("-RPl");
  } catch {
    lend("-RPf");
  }
  const origin = unpackedSource("origin");
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@chaff.invalid", ...args], {
      cwd: origin,
    });
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "--no-gpg-sign", "--message", "Sources");
  git("clone", "--quiet", `file://${origin}`, join(scratch, "clone"));

  rebuilt = builtIn(unpackedSource("archive"), { TZ: "Pacific/Auckland" });
  for (const xpi of [rebuilt, builtIn(join(scratch, "clone"), { TZ: "America/Lima" })]) {
    expect(fs.readFileSync(xpi).equals(fs.readFileSync(XPI))).toBe(true);
  }
});

test("the licence of each bundled package ships in the add-on", () => {
  const licences = strFromU8(shipped["THIRD-PARTY-LICENSES.txt"]);
  const code = Object.keys(shipped)
    .filter((path) => path.endsWith(".js"))
    .map((path) => strFromU8(shipped[path]));
  const bundled = new Set(
    code.flatMap((text) =>
      Array.from(text.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm), ([, name]) => name),
    ),
  );
  expect(bundled).toContain("dexie");
  for (const name of bundled) expect(licences).toContain(`===== ${name} `);
});

test("the docs explain each permission, and no host is among them", () => {
  const docs = fs.readFileSync(join(PROJECT, "docs/data-and-privacy.md"), "utf8");
  const explained = Array.from(docs.matchAll(/^\| `(\w+)`/gm), ([, name]) => name);
  expect(explained).toEqual(
    expect.arrayContaining([...manifest.permissions, ...manifest.optional_permissions]),
  );
  expect(manifest.host_permissions).toBeUndefined();
});

test("the rebuilt add-on filters in a new profile, and mail full of remote links makes it request nothing", async () => {
  expect(rebuilt).toBeDefined();
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.end("HTTP/1.1 204 No Content\r\n\r\n");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const html = `<link rel="stylesheet" href="${url}/a.css"><link rel="prefetch" href="${url}/b"><base href="${url}/">
    <meta http-equiv="refresh" content="0;url=${url}/c"><style>@import "${url}/d"; p { background: url(${url}/e) }</style>
    <script src="${url}/f"></script><img src="${url}/g" srcset="${url}/h 2x"><iframe src="${url}/i"></iframe>
    <video poster="${url}/j"></video><object data="${url}/k"></object><p><a href="${url}/l" ping="${url}/m">${url}/n</a>`;
  const linked = (subject, body) =>
    letter({
      subject: `${subject} <img src="${url}/o">`,
      body,
      from: `"<img src=${url}/p>" <x@links.test>`,
      headers: [`List-Unsubscribe: <${url}/q>`],
    }).replace("text/plain", "text/html");

  const thunderbird = await Thunderbird.start();
  try {
    const [inbox, junk] = [
      await fillLocalFolder(thunderbird, "Inbox", []),
      await fillLocalFolder(thunderbird, "Junk", []),
    ];
    await install({ install: () => thunderbird.install(rebuilt), run: thunderbird.run.bind(thunderbird) });
    const page = await open(thunderbird, "history");
    await page.call("changeSettings", { keepWords: true });
    await fillLocalFolder(thunderbird, "Inbox", [linked("Stays", html), linked("Goes", `${html} ${GTUBE}`)], {
      read: false,
    });
    await expect.poll(() => messagesIn(thunderbird, junk)).toMatchObject([{ junk: true }]);
    await sees(page, `Goes <img src="${url}/o">`);
    expect((await page.job("train", training([inbox], [junk]))).result).toMatchObject({ taught: 2 });
    const { evidence } = await page.call("explain", { target: { historyIds: [1] } });
    expect(evidence.map(({ kind }) => kind)).toContain("link");
    await open(thunderbird, "statistics");

    // Even a slip in Chaff's code could not reach the network: the manifest's policy forbids it.
    expect(
      await page.run(
        (address) =>
          window.fetch(address, { mode: "no-cors" }).then(
            () => "sent",
            () => "refused",
          ),
        url,
      ),
    ).toBe("refused");
    expect(connections).toBe(0);
    // The server would have noticed.
    await thunderbird.run((address) => mainWindow.fetch(address).then(() => true), url);
    expect(connections).toBeGreaterThan(0);
  } finally {
    server.close();
    await thunderbird.stop();
  }
});
