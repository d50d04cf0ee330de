// Controls that each stand for one setting, with the label `setting_NAME` and the hint `hint_NAME`.
import browser, { type Manifest } from "webextension-polyfill";
import type { Settings } from "../../../background/api";
import { t } from "../../../texts/translate";
import { CallError, call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { useApp } from "../app-state";
import { Choice, Field, useDraft } from "./fields";
import { SETTING_RANGES } from "./setting-ranges";

type NameOf<Value> = {
  [Name in keyof Settings]: Settings[Name] extends Value ? Name : never;
}[keyof Settings];
type Permission = "addressBooks" | "downloads" | "notifications" | "accountsFolders";

/** Call it before any `await`: Thunderbird asks the user only during their click. */
export async function requestPermission(permission: Permission): Promise<void> {
  const permissions = [permission as Manifest.OptionalPermission];
  if (!(await browser.permissions.request({ permissions }))) {
    throw new CallError({ code: "permissionMissing", detail: "" });
  }
}

export function withPermission(permission: Permission, proceed: () => Promise<void>): void {
  void attempt(async () => {
    await requestPermission(permission);
    await proceed();
  });
}

export function SwitchSetting({ name, needs }: { name: NameOf<boolean>; needs?: Permission }) {
  const { settings, changeSettings } = useApp();

  function change(on: boolean): void {
    const save = () => changeSettings({ [name]: on });
    if (on && needs) withPermission(needs, save);
    else void save();
  }

  return (
    <Choice
      name={name}
      label={t(`setting_${name}`)}
      hint={t(`hint_${name}`)}
      checked={settings[name]}
      onChange={change}
    />
  );
}

export function NumberSetting({ name }: { name: keyof typeof SETTING_RANGES }) {
  const { settings, changeSettings } = useApp();
  const [draft, setDraft] = useDraft(String(settings[name]));
  return (
    <Field label={t(`setting_${name}`)} hint={t(`hint_${name}`)}>
      {(id) => (
        <input
          id={id}
          name={name}
          type="number"
          required
          {...SETTING_RANGES[name]}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={({ currentTarget: input }) => {
            if (input.reportValidity()) void changeSettings({ [name]: input.valueAsNumber });
          }}
        />
      )}
    </Field>
  );
}

/** Saved when the user leaves the field, as half a line would be refused. Refused text stays to be mended. */
export function LinesSetting({ name }: { name: NameOf<string[]> }) {
  const { settings } = useApp();
  const [draft, setDraft] = useDraft(settings[name].join("\n"));
  return (
    <Field label={t(`setting_${name}`)} hint={t(`hint_${name}`)} wide>
      {(id) => (
        <textarea
          id={id}
          name={name}
          rows={3}
          spellcheck={false}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={() =>
            attempt(() => call("changeSettings", { [name]: draft.split(/[\s,;]+/).filter(Boolean) }))
          }
        />
      )}
    </Field>
  );
}
