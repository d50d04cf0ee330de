/** What tests look up through the pages' calls, in Thunderbird and on the fake host alike. Needs `ask(name, args)`. */
export class Queries {
  async entries(subjects) {
    const rows = await this.history();
    return subjects.map((subject) => rows.find((row) => row.subject === subject));
  }

  async entry(subject) {
    return (await this.entries([subject]))[0];
  }

  async history(show = "all") {
    return (await this.ask("history", { show, search: "", offset: 0, limit: 10_000 })).rows;
  }

  async listed(list) {
    const { rows } = await this.ask("listEntries", { list, search: "", offset: 0, limit: 10_000 });
    return rows.map(({ pattern }) => pattern);
  }
}
