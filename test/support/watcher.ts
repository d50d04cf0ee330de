import { spawn } from "node:child_process";
import { once } from "node:events";
import { CHAFF } from "./command";
import { PASSWORD } from "./dovecot";
import { until } from "./waiting";

export const LOGIN = ["--password-command", `echo ${PASSWORD}`];

/** A running `chaff --watch --json`. */
export class Watcher {
  out = "";
  error = "";

  constructor(database, url, args = LOGIN, env = {}) {
    this.child = spawn(process.execPath, [CHAFF, "-d", database, "--json", "--watch", url, ...args], {
      env: { PATH: process.env.PATH, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.child.stdout.on("data", (text) => {
      this.out += text;
    });
    this.child.stderr.on("data", (text) => {
      this.error += text;
    });
    this.status = once(this.child, "close").then(([status]) => status);
  }

  /** The lines so far that tell of this act. */
  acts(act) {
    const lines = this.out.split("\n").slice(0, -1);
    return lines.map((line) => JSON.parse(line)).filter((line) => line.act === act);
  }

  until(look, what) {
    return until(look, what, 30_000).catch((error) => {
      throw new Error(`${error.message}\n${this.error}${this.out.slice(-2000)}`);
    });
  }

  async watching(times = 1) {
    await this.until(() => this.acts("watching").length >= times, "the watcher to catch up");
    return this;
  }

  stop(signal = "SIGTERM") {
    this.child.kill(signal);
    return this.status;
  }
}
