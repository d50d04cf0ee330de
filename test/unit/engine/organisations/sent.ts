import { analysed, mail } from "../made-mail";

/** The facts of a message whose check ended so. Null stands for a server that checks nothing. */
export async function factsOfMail(from, { check = "pass", headers = [], links = [] } = {}) {
  const results = check ? [`Authentication-Results: mx.home.test; dmarc=${check}`] : [];
  const lines = [...results, `From: ${from}`, "To: me@home.test", "Subject: About your visit", ...headers];
  return (await analysed(mail(lines, `Hello. ${links.map((site) => `https://${site}/`).join(" ")}`))).facts;
}
