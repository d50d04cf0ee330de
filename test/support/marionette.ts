import { once } from "node:events";
import { connect } from "node:net";

/** Thunderbird's remote control: packets of `LENGTH:JSON` over TCP. */
export class Marionette {
  #socket;
  #received = Buffer.alloc(0);
  #waiting = new Map();
  #nextId = 1;

  static async connect(port) {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    const client = new Marionette(socket);
    await client.send("WebDriver:NewSession", { capabilities: {} });
    await client.send("Marionette:SetContext", { value: "chrome" });
    await client.send("WebDriver:SetTimeouts", { script: 1_800_000 });
    return client;
  }

  constructor(socket) {
    this.#socket = socket.setNoDelay();
    socket.on("data", (chunk) => this.#receive(chunk));
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      for (const { reject } of this.#waiting.values()) reject(new Error("Thunderbird closed the connection"));
    });
  }

  send(command, parameters = {}) {
    if (this.#socket.destroyed) return Promise.reject(new Error("Thunderbird closed the connection"));
    const id = this.#nextId++;
    const packet = JSON.stringify([0, id, command, parameters]);
    this.#socket.write(`${Buffer.byteLength(packet)}:${packet}`);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  #receive(chunk) {
    this.#received = Buffer.concat([this.#received, chunk]);
    for (let colon = this.#received.indexOf(":"); colon > 0; colon = this.#received.indexOf(":")) {
      const end = colon + 1 + Number(this.#received.toString("latin1", 0, colon));
      if (this.#received.length < end) return;
      const packet = JSON.parse(this.#received.toString("utf8", colon + 1, end));
      this.#received = this.#received.subarray(end);
      if (!Array.isArray(packet)) continue;
      const [, id, error, result] = packet;
      const { resolve, reject } = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (error) reject(new Error(`${error.error}: ${error.message}`));
      else resolve(result);
    }
  }
}

/**
 * The text of an expression that calls `script` in another process. The script sees only its arguments,
 * and those and its result must be JSON. `__name` is a helper that the TypeScript loader may have added.
 */
export function callExpression(script, args) {
  return `(async () => {
    const __name = (value) => value;
    try { return JSON.stringify({ value: await (${script})(...JSON.parse(${JSON.stringify(JSON.stringify(args))})) }); }
    catch (error) { return JSON.stringify({ error: String(error) }); }
  })()`;
}

export function resultOf(answer) {
  if (typeof answer !== "string") throw new Error("The page went away before it answered");
  const { value, error } = JSON.parse(answer);
  if (error) throw new Error(error);
  return value;
}
