import { useApp } from "../app-state";
import { withPermission } from "../parts/setting-fields";

const FIRST_BACKUP_DAYS = 7;

/** Switches regular backups on or off. Call that inside the user's click, as it may ask for a permission. */
export function useBackupSchedule(): (on: boolean) => void {
  const { changeSettings } = useApp();
  return (on) => {
    if (on) withPermission("downloads", () => changeSettings({ backupEveryDays: FIRST_BACKUP_DAYS }));
    else void changeSettings({ backupEveryDays: 0 });
  };
}
