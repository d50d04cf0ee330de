import { once } from "node:events";
import { connect, createServer } from "node:net";
import { freePort } from "./waiting";

/** A line to Dovecot on loopback that can be slow, hold a command back, or break. Give its `port` to an account. */
export class Line {
  /** How late each of the server's replies comes. */
  delayMs = 0;
  /** What Thunderbird has sent, line by line. */
  commands = [];
  /** Changes what the client sends. */
  rewrite = (command) => command;
  #sockets = new Set();
  #trap;
  #relay;

  static async to(dovecot) {
    const line = new Line();
    line.port = await freePort();
    line.#relay = createServer((client) =>
      line.#join(client, connect(dovecot.imapPort, "127.0.0.1")),
    ).unref();
    await line.mend();
    return line;
  }

  /** Resolves, once Thunderbird sends a command like `pattern`, to a function that lets it through. */
  hold(pattern) {
    return new Promise((resolve) => {
      this.#trap = { pattern, resolve };
    });
  }

  cut() {
    this.#relay.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  async mend() {
    await once(this.#relay.listen(this.port, "127.0.0.1"), "listening");
  }

  #join(client, server) {
    for (const socket of [client, server]) this.#sockets.add(socket.on("error", () => socket.destroy()));
    const late = (task) => (this.delayMs > 0 ? setTimeout(task, this.delayMs) : task());
    server.on("data", (reply) => late(() => client.write(reply))).on("end", () => late(() => client.end()));
    client.on("end", () => server.end());
    client.on("data", (command) => {
      this.commands.push(...String(command).trim().split("\r\n"));
      const trap = this.#trap;
      if (!trap?.pattern.test(command)) return server.write(this.rewrite(command));
      this.#trap = undefined;
      trap.resolve(() => server.write(command));
    });
  }
}
