import { useState } from "preact/hooks";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { VerdictBadge } from "../../common/verdict-badge";
import { useApp } from "../app-state";
import { Advanced, Card } from "../parts/card";
import { ConfirmButton } from "../parts/dialog";
import { LinesSetting, NumberSetting, SwitchSetting } from "../parts/setting-fields";
import { ThresholdSliders, type Thresholds } from "../parts/thresholds";
import { AccountSettingsList } from "./account-settings";
import { MissingFolders } from "./missing-folders";
import { NotificationSettings } from "./notification-settings";

const ACTIONS = ["move", "tag", "markJunk", "markRead"] as const;

export function SettingsPage() {
  return (
    <>
      <Card title={t("strictnessTitle")} hint={t("strictnessHint")}>
        <SavedThresholds />
      </Card>
      <Card title={t("actionsTitle")} hint={t("actionsHint")}>
        <ActionTable />
      </Card>
      <Card title={t("accountsTitle")}>
        <MissingFolders />
        <AccountSettingsList />
        <SwitchSetting name="paused" />
      </Card>
      <Card title={t("tellingTitle")}>
        <SwitchSetting name="showBar" />
        <NotificationSettings />
      </Card>
      <Card title={t("trustTitle")}>
        <SwitchSetting name="allowOnNotJunk" />
        <SwitchSetting name="allowContacts" needs="addressBooks" />
        <SwitchSetting name="allowRecipients" />
        <SwitchSetting name="rescueAllowed" />
      </Card>
      <Advanced>
        <SwitchSetting name="learnFromActions" />
        <SwitchSetting name="learnQuietly" />
        <NumberSetting name="correctionWeight" />
        <NumberSetting name="minimumTokens" />
        <NumberSetting name="historyDays" />
        <LinesSetting name="trapAddresses" />
        <LinesSetting name="ignoredWords" />
        <div class="row">
          <ConfirmButton
            name="reset"
            label={t("resetSettings")}
            warning={t("resetSettingsWarning")}
            action={() => call("resetSettings")}
          />
        </div>
      </Advanced>
    </>
  );
}

function SavedThresholds() {
  const { settings, changeSettings } = useApp();
  const [dragged, setDragged] = useState<Thresholds | null>(null);

  function save(thresholds: Thresholds): void {
    setDragged(null);
    void changeSettings(thresholds);
  }

  return <ThresholdSliders value={dragged ?? settings} onInput={setDragged} onChange={save} />;
}

function ActionTable() {
  const { settings, changeSettings } = useApp();
  return (
    <table class="actions">
      <thead>
        <tr>
          <td />
          {ACTIONS.map((action) => (
            <th key={action}>{t(`action_${action}`)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {(["junk", "unsure"] as const).map((verdict) => {
          const name = `${verdict}Actions` as const;
          return (
            <tr key={verdict}>
              <th scope="row">
                <VerdictBadge verdict={verdict} />
              </th>
              {ACTIONS.map((action) => (
                <td key={action}>
                  <input
                    type="checkbox"
                    name={`${name}.${action}`}
                    aria-label={`${t(`verdict_${verdict}`)}: ${t(`action_${action}`)}`}
                    checked={settings[name][action]}
                    onChange={(event) =>
                      changeSettings({ [name]: { ...settings[name], [action]: event.currentTarget.checked } })
                    }
                  />
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
