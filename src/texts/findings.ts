// The sentences for a rating's reasons. The pages and the command each bring their own way to look a text up.

interface Said<Name extends string> {
  name: Name;
  pull: number;
  leads: boolean;
}

type Key<Name extends string> =
  `finding_${Name}` | "reasonsBothWays" | "reasonsTooWeak" | "reasonsNone" | "reason_signs";

export function describeFindings<Name extends string>(
  { verdict, reason }: { verdict: string; reason: { kind: string } },
  findings: readonly Said<Name>[],
  text: (key: Key<NoInfer<Name>>, ...values: string[]) => string,
): string {
  const [junk = "", good = ""] = [1, -1].map((side) =>
    findings
      .filter(({ leads, pull }) => leads && pull * side > 0)
      .map(({ name }) => text(`finding_${name}`))
      .join(" "),
  );
  if (reason.kind === "signs") return text("reason_signs", junk);
  if (junk && good) return text("reasonsBothWays", junk, good);
  if (verdict !== "unsure") return junk || good || text("reasonsNone");
  return junk ? text("reasonsTooWeak", junk) : text("reasonsNone");
}
