/** Runs `task`, and says how many messages Thunderbird listed and read for add-ons meanwhile. */
export async function countingMail(thunderbird, task) {
  await thunderbird.run(() => {
    const { MessageList, MsgHdrProcessor } = ChromeUtils.importESModule(
      "resource:///modules/ExtensionMessages.sys.mjs",
    );
    const isCounting = "mailCounts" in mainWindow;
    mainWindow.mailCounts = { listed: 0, read: 0 };
    if (isCounting) return;
    const count = (name, prototype, method) => {
      const original = prototype[method];
      prototype[method] = function (...args) {
        mainWindow.mailCounts[name]++;
        return original.apply(this, args);
      };
    };
    count("listed", MessageList.prototype, "addMessage");
    count("read", MsgHdrProcessor.prototype, "getOriginalMessage");
  });
  const result = await task();
  return { ...(await thunderbird.run(() => mainWindow.mailCounts)), result };
}
