/** The arguments of the `train` and `trial` calls, from folder ids. */
export function training(good, junk, options = {}) {
  const selection = (folderIds) => ({ folderIds, files: [] });
  return {
    good: selection(good),
    junk: selection(junk),
    skipUnreadInbox: false,
    allowSenders: false,
    ...options,
  };
}
