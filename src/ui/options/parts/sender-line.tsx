import { t } from "../../../texts/translate";

/** Where there is too little room, the name gives way: anyone can choose that, and the address tells more. */
export function SenderLine({ senders }: { senders: readonly string[] }) {
  const written = senders.join(t("listSeparator"));
  const addressStart = Math.max(0, senders[0]?.lastIndexOf("<") ?? 0);
  return (
    <div class="sender-line muted" title={written}>
      <span class="clip name">{written.slice(0, addressStart)}</span>
      <span class="clip">{written.slice(addressStart)}</span>
    </div>
  );
}
