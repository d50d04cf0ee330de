export interface Badge {
  text: string;
  colour: string;
  title: string;
}

interface SpaceButton {
  url: string;
  title: string;
  badgeText: string;
  badgeBackgroundColor: string;
}

let shown = "";

const NAME = "chaff";

let spaceShown = "";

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

/** Thunderbird forgets the button in the spaces toolbar when it quits, so this adds it where it is missing. */
export async function showSpace(button: SpaceButton): Promise<void> {
  if (spaceShown === JSON.stringify(button)) return;
  const { url, ...look } = button;
  const properties = { ...look, defaultIcons: "icons/toolbar.svg" };
  const [space] = await messenger.spaces.query({ name: NAME, isSelfOwned: true });
  if (space) await messenger.spaces.update(space.id, url, properties);
  else await messenger.spaces.create(NAME, url, properties);
  spaceShown = JSON.stringify(button);
}
