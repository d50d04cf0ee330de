// What Chaff opens for the user to go on with. None of it sends or fetches anything.
import { withTimeLimit } from "../time-limit";

export async function openInBrowser(url: string): Promise<void> {
  await withTimeLimit(messenger.windows.openDefaultBrowser(url));
}

/** From the identity that has one of these addresses, or else the account's first. */
export async function prepareMessage(
  { to, subject, body }: { to: string; subject: string; body: string },
  from: { accountId: string | undefined; addresses: readonly string[] },
): Promise<void> {
  const identities = await withTimeLimit(messenger.identities.list());
  const own = identities.filter(({ accountId }) => accountId === from.accountId);
  const addressed = [...own, ...identities].find(({ email = "" }) =>
    from.addresses.includes(email.toLowerCase()),
  );
  const identityId = (addressed ?? own[0])?.id;
  await withTimeLimit(
    messenger.compose.beginNew({ to, subject, plainTextBody: body, isPlainText: true, identityId }),
  );
}

export async function openDialog(url: string, width: number, height: number): Promise<void> {
  await withTimeLimit(
    messenger.windows.create({ type: "popup", url, width, height, allowScriptsToClose: true }),
  );
}
