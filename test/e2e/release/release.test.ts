import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { fillLocalFolder, messagesIn } from "../../support/accounts";
import { PROJECT, XPI } from "../../support/build";
import { GTUBE, letter } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { install, open, sees } from "../pages/pages";

const scratch = fs.mkdtempSync(join(tmpdir(), "chaff-release-"));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const shipped = unzipSync(fs.readFileSync(XPI));
const manifest = JSON.parse(strFromU8(shipped["manifest.json"]));

const sources = unzipSync(fs.readFileSync(join(PROJECT, "artifacts/chaff-source.zip")));
const readme = strFromU8(sources["README.md"]);

let rebuilt;

test("the source archive holds no tests or their tools, and names the system and the tools' versions", () => {
  const paths = Object.keys(sources);
  expect(
    paths.filter((path) => /\btests?\/|\.test\.|fixture|vitest|node_modules|^src\/command|^docs/.test(path)),
  ).toEqual([]);
  for (const name of ["package.json", "package-lock.json"])
    expect(strFromU8(sources[name])).not.toMatch(/vitest|web-ext"/);
  expect(readme).toMatch(/System: \w+.*Node\.js \d+\.\d+\.\d+.*npm \d+\.\d+\.\d+.*vite \d+\.\d+\.\d+/s);
});

test("the source archive's instructions build the same bytes, in another place and time zone", () => {
  const cwd = join(scratch, "archive");
  for (const [path, bytes] of Object.entries(sources)) {
    fs.mkdirSync(dirname(join(cwd, path)), { recursive: true });
    fs.writeFileSync(join(cwd, path), bytes);
  }
  const { NODE_ENV: _, ...inherited } = process.env;
  const env = {
    ...inherited,
    TZ: "Pacific/Auckland",
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
  };
  execFileSync("sh", ["-ec", /```sh\n(.*?)```/s.exec(readme)[1]], { cwd, env, stdio: "pipe" });
  rebuilt = join(cwd, "artifacts/chaff.xpi");
  expect(fs.readFileSync(rebuilt).equals(fs.readFileSync(XPI))).toBe(true);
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
  expect([...bundled]).toEqual(expect.arrayContaining(["dexie", "unpdf"]));
  for (const name of [...bundled, "unhomoglyph", "email-providers", "PDF.js,", "Unicode's"])
    expect(licences).toContain(`===== ${name} `);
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
