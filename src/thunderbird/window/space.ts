// Chaff's button in the spaces toolbar.

interface SpaceButton {
  url: string;
  title: string;
  badgeText: string;
  badgeBackgroundColor: string;
}

const NAME = "chaff";

let shown = "";

/** Thunderbird forgets the button when it quits, so this adds it where it is missing. */
export async function showSpace(button: SpaceButton): Promise<void> {
  if (shown === JSON.stringify(button)) return;
  const { url, ...look } = button;
  const properties = { ...look, defaultIcons: "icons/toolbar.svg" };
  const [space] = await messenger.spaces.query({ name: NAME, isSelfOwned: true });
  if (space) await messenger.spaces.update(space.id, url, properties);
  else await messenger.spaces.create(NAME, url, properties);
  shown = JSON.stringify(button);
}
