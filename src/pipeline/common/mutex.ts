/** Runs tasks one after another, in the order that they were asked for. */
export class Mutex {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}

/** A mutex for each key. */
export class Mutexes<Key> {
  private readonly all = new Map<Key, Mutex>();

  run<Result>(key: Key, task: () => Promise<Result>): Promise<Result> {
    const mutex = this.all.get(key) ?? new Mutex();
    this.all.set(key, mutex);
    return mutex.run(task);
  }
}
