export interface Badge {
  text: string;
  colour: string;
  title: string;
}

let shown = "";

export async function showBadge(badge: Badge): Promise<void> {
  // Each call makes Thunderbird lay out its toolbar again.
  if (shown === JSON.stringify(badge)) return;
  shown = JSON.stringify(badge);
  const { text, colour, title } = badge;
  const { action } = messenger;
  await Promise.all([
    action.setBadgeText({ text }),
    action.setBadgeBackgroundColor({ color: colour }),
    action.setTitle({ title }),
  ]);
}

/** A null label is the add-on's name. */
export async function labelMessageButton(tabId: number, label: string | null): Promise<void> {
  // The tab may have closed while the message was rated.
  await messenger.messageDisplayAction.setLabel({ tabId, label }).catch(() => undefined);
}
