/** Runs in a page. It makes the calls as the pages do, takes back what it changes, and gives each name and time. */
export async function makeCalls(account) {
  const times = [];
  const timed = async (name, args) => {
    const [call] = name.split(" ");
    const started = performance.now();
    const answer = await browser.runtime.sendMessage({ call, args });
    times.push([name, performance.now() - started]);
    if (!answer.ok) throw new Error(`${name}: ${JSON.stringify(answer.failure)}`);
    return answer.value;
  };
  /** What a change sets off must not count towards the next call. */
  const changing = async (name, args) => {
    const value = await timed(name, args);
    await new Promise((resolve) => setTimeout(resolve, 400));
    return value;
  };
  const span = { search: "", offset: 0, limit: 300 };

  const plain =
    "status selection accounts suggestFolders settings ownFilterAccounts misfiled unsubscriptions rules buckets database";
  for (const name of plain.split(" ")) await timed(name);
  await timed("fetchedMessages", { folderIds: [account.inbox] });
  for (const show of ["all", "junk", "good", "corrected"]) await timed(`history ${show}`, { ...span, show });
  await timed("history search", { ...span, show: "all", search: "the" });
  await timed("queue", span);
  await timed("previewRows", { offset: 0, limit: 300 });
  await timed("listEntries", { ...span, list: "allow" });
  await timed("listEntries search", { ...span, list: "allow", search: "host7" });
  await timed("dailyCounts", { days: 365 });
  await timed("lookUpWord", { word: "linux" });
  await timed("dictionary", { search: "", limit: 200 });
  for (const name of ["newsletters", "inboxOffer", "cancelJob"]) await timed(name);
  for (const name of ["exportDictionary", "exportForSharing", "prune"]) await changing(name);
  await changing("previewImport", { files: [await changing("exportBackup")], categories: {} });
  const file = await timed("exportList", { list: "allow" });

  const { messages } = await browser.messages.query({ folderId: account.inbox, read: false });
  const target = { messageIds: [messages[0].id] };
  for (const name of ["explain", "blockOffer", "unsubscribeOffer"]) await timed(name, { target });
  await timed("countInInbox", { patterns: ["@deals.test"], carrier: null });
  await changing("teach", { target, label: "good" });
  await changing("undo");
  await changing("listSender", { target, list: "allow", scope: "domain" });
  await changing("undo");
  const draft = { id: null, name: "Timed", colour: "#336699", tagged: true, folderId: null };
  const { id } = await changing("saveBucket", draft);
  await changing("teachBucket", { target, bucketId: id });
  await changing("emptyBucket", { id });
  await changing("removeBucket", { id });
  await changing("addToList file", { list: "allow", input: file });
  await changing("addToList", { list: "deny", input: "timed@deny.test" });
  await changing("block", { pattern: "timed@block.test", address: "timed@block.test", clearInbox: false });
  await changing("removeFromList", { list: "deny", patterns: ["timed@deny.test", "timed@block.test"] });
  await changing("dismissQueued", { keys: ["misfiled:none"] });
  await changing("dismissMisfiled", { identities: ["none"] });
  await changing("dismissOldMail", { folderId: account.inbox });
  await changing("forgetUnsubscription", { key: "none" });
  await changing("saveRules", { rules: [] });
  await changing("changeSettings", { junkThreshold: 95 });
  for (const name of [
    "resetSettings",
    "forgetOwnFilter",
    "dismissProblems",
    "retryProblems",
    "clearReadJunk",
  ])
    await changing(name);
  return times;
}
