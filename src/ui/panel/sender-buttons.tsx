import type { Explanation, ListName } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "../common/button";
import { call } from "../common/client";
import { confirmation } from "../common/feedback";
import { BlockButton, Unsubscribe } from "../common/sender-actions";
import { useLoad } from "../common/use-load";

type Scope = keyof Explanation["listed"];

export function SenderButtons({ sender, listed }: { sender: string; listed: Explanation["listed"] }) {
  const way = useLoad(() => call("unsubscribeOffer", { target: "displayed" }), ["lists", "database"]).value;
  const patterns: [Scope, string][] = [
    ["address", sender],
    ["domain", sender.slice(sender.lastIndexOf("@"))],
  ];

  async function toggle(scope: Scope, list: ListName): Promise<string> {
    return confirmation(
      await call("listSender", { target: "displayed", scope, list: listed[scope] === list ? null : list }),
    );
  }

  return (
    <section class="stack tight">
      <div class="row sender">
        <h2 class="grow">{t("sender")}</h2>
        <BlockButton target="displayed" />
      </div>
      {patterns.map(([scope, pattern]) => (
        <div key={scope} class="row sender">
          <span class="grow clip" title={pattern}>
            {pattern}
          </span>
          {(["allow", "deny"] as const).map((list) => (
            <Button
              key={list}
              icon={listed[scope] === list ? "done" : undefined}
              data-action={`${list}-${scope}`}
              aria-label={`${t(list)}: ${pattern}`}
              aria-pressed={listed[scope] === list}
              action={() => toggle(scope, list)}
            >
              {t(list)}
            </Button>
          ))}
        </div>
      ))}
      {way && (
        <div class="row sender">
          <Unsubscribe target="displayed" way={way} />
        </div>
      )}
    </section>
  );
}
