import type { FunctionComponent } from "preact";
import type { MessageKey } from "../../texts/translate";
import type { IconName } from "../common/icon";
import { BucketsPage } from "./buckets/buckets-page";
import { DataPage } from "./data/data-page";
import { OverviewPage } from "./overview/overview-page";
import { HistoryPage } from "./review/history-page";
import { PreviewPage } from "./review/preview-page";
import { ReasonsPage } from "./review/reasons";
import { RulesPage } from "./rules/rules-page";
import { NewslettersPage } from "./senders/newsletters-page";
import { SendersPage } from "./senders/senders-page";
import { SettingsPage } from "./settings/settings-page";
import { SortingCard } from "./sorting/sorting-card";
import { StatisticsPage } from "./statistics/statistics-page";
import { WordsPage } from "./statistics/words-page";
import { TrainingPage } from "./training/training-page";
import { TrialPage } from "./training/trial-page";
import { WelcomePage } from "./training/welcome-page";

interface Route {
  name: string;
  Page: FunctionComponent<{ params: URLSearchParams }>;
  /** Where the route shares its section with another. */
  tab?: MessageKey;
}

/** One line of the sidebar. */
export interface Section {
  title: MessageKey;
  icon: IconName;
  routes: [Route, ...Route[]];
}

const WELCOME: Route = { name: "welcome", Page: WelcomePage, tab: "page_welcome" };

const SECTIONS: Section[] = [
  { title: "page_overview", icon: "overview", routes: [{ name: "overview", Page: OverviewPage }] },
  { title: "page_welcome", icon: "start", routes: [WELCOME] },
  {
    title: "page_review",
    icon: "review",
    routes: [
      { name: "history", Page: HistoryPage, tab: "page_history" },
      { name: "preview", Page: PreviewPage, tab: "page_preview" },
    ],
  },
  {
    title: "page_training",
    icon: "training",
    routes: [
      { name: "training", Page: TrainingPage, tab: "train" },
      { name: "trial", Page: TrialPage, tab: "page_trial" },
    ],
  },
  {
    title: "page_senders",
    icon: "senders",
    routes: [
      { name: "allow-list", Page: () => <SendersPage list="allow" />, tab: "list_allow" },
      { name: "deny-list", Page: () => <SendersPage list="deny" />, tab: "list_deny" },
      { name: "newsletters", Page: NewslettersPage, tab: "page_newsletters" },
    ],
  },
  { title: "page_buckets", icon: "bucket", routes: [{ name: "buckets", Page: BucketsPage }] },
  { title: "page_rules", icon: "rules", routes: [{ name: "rules", Page: RulesPage }] },
  {
    title: "page_statistics",
    icon: "statistics",
    routes: [
      { name: "statistics", Page: StatisticsPage, tab: "page_mail" },
      { name: "words", Page: WordsPage, tab: "page_words" },
    ],
  },
  { title: "page_settings", icon: "settings", routes: [{ name: "settings", Page: SettingsPage }] },
  { title: "page_data", icon: "data", routes: [{ name: "data", Page: DataPage }] },
];

/** Pages that only a link leads to. */
const UNLISTED: Section[] = [
  { title: "page_reasons", icon: "info", routes: [{ name: "reasons", Page: ReasonsPage }] },
  { title: "page_buckets", icon: "bucket", routes: [{ name: "sorting", Page: () => <SortingCard /> }] },
];

/** Once Chaff has learned enough, Get started is only a tab of Training. */
const SECTIONS_WHEN_READY = SECTIONS.filter(({ routes }) => routes[0] !== WELCOME).map(
  (section): Section =>
    section.title === "page_training" ? { ...section, routes: [...section.routes, WELCOME] } : section,
);

export function sectionsFor(isReady: boolean): Section[] {
  return isReady ? SECTIONS_WHEN_READY : SECTIONS;
}

export function findRoute(
  sections: readonly Section[],
  name: string,
): { section: Section; route: Route } | undefined {
  return [...sections, ...UNLISTED]
    .flatMap((section) => section.routes.map((route) => ({ section, route })))
    .find(({ route }) => route.name === name);
}
