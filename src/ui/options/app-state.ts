import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Account, BucketSummary, Settings, Status } from "../../background/api";
import { call } from "../common/client";
import { attempt } from "../common/feedback";
import { type Loaded, useLoad } from "../common/use-load";

/** What most pages need, loaded once for all of them. */
interface AppState {
  status: Status;
  settings: Settings;
  accounts: Account[];
  buckets: BucketSummary[];
  /** Shows the change at once, and takes it back with a reason if it is refused. */
  changeSettings(change: Partial<Settings>): Promise<void>;
  reloadAccounts(): Promise<void>;
}

export const AppContext = createContext<AppState | null>(null);

export function useApp(): AppState {
  const state = useContext(AppContext);
  if (!state) throw new Error("useApp needs an AppContext around it");
  return state;
}

export function useLoadedApp(page: string): { state: AppState | null; loads: Loaded<unknown>[] } {
  const status = useLoad(() => call("status"), ["status", "settings", "database"]);
  const settings = useLoad(() => call("settings"), ["settings"]);
  const accounts = useLoad(() => call("accounts"), [], [page]);
  const buckets = useLoad(() => call("buckets"), ["buckets", "database"], [page]);
  const [unconfirmed, setUnconfirmed] = useState<Partial<Settings>>({});
  const changesUnderWay = useRef(0);

  // Nothing announces a new folder, but the user has to leave this tab to make one.
  useEffect(() => {
    addEventListener("focus", accounts.reload);
    return () => removeEventListener("focus", accounts.reload);
  }, []);

  async function changeSettings(change: Partial<Settings>): Promise<void> {
    changesUnderWay.current++;
    setUnconfirmed((earlier) => ({ ...earlier, ...change }));
    await attempt(() => call("changeSettings", change));
    await settings.reload();
    if (--changesUnderWay.current === 0) setUnconfirmed({});
  }

  const loads = [status, settings, accounts, buckets];
  if (!status.value || !settings.value || !accounts.value || !buckets.value) return { state: null, loads };
  const state = {
    status: status.value,
    settings: { ...settings.value, ...unconfirmed },
    accounts: accounts.value,
    buckets: buckets.value,
    changeSettings,
    reloadAccounts: accounts.reload,
  };
  return { state, loads };
}
