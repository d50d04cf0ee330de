import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { t } from "../../texts/translate";
import { Button } from "../common/button";
import { hasProblem } from "../common/database-problem";
import { Feedback } from "../common/feedback";
import { Icon } from "../common/icon";
import { LoadFailure, Notice } from "../common/notice";
import { OldMail } from "../common/old-mail";
import { Problems } from "../common/problems";
import { isReady } from "../common/wording";
import { AppContext, useApp, useLoadedApp } from "./app-state";
import { RecoveryCard } from "./data/recovery-card";
import { findRoute, type Section, sectionsFor } from "./routes";

export function App() {
  const hash = useHash();
  const [name = "", query] = hash.slice(1).split("?");
  const { state, loads } = useLoadedApp(name);
  const sections = sectionsFor(state ? isReady(state.status) : name !== "welcome");
  const found = findRoute(sections, name);
  const Page = state && hasProblem(state.status, "storeDamaged") ? RecoveryCard : found?.route.Page;

  useEffect(() => scrollTo(0, 0), [hash]);
  useEffect(() => {
    // The address may have moved on since this render.
    if (!found && state && location.hash === hash)
      location.replace(isReady(state.status) ? "#overview" : "#welcome");
  });

  return (
    <AppContext.Provider value={state}>
      <Sidebar sections={sections} current={found?.section} waiting={state?.status.waiting ?? 0} />
      <main data-page={state && name}>
        <div class="page stack">
          {found && <Heading section={found.section} name={name} />}
          <LoadFailure of={loads} />
          {state && <Alerts />}
          {state && Page && <Page key={hash} params={new URLSearchParams(query)} />}
        </div>
        <Feedback key={hash} />
      </main>
    </AppContext.Provider>
  );
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return hash;
}

interface SidebarProps {
  sections: readonly Section[];
  current: Section | undefined;
  waiting: number;
}

function Sidebar({ sections, current, waiting }: SidebarProps) {
  return (
    <nav class="sidebar" aria-label={t("extensionName")}>
      <p class="brand">
        <img src={browser.runtime.getURL("icons/chaff.svg")} alt="" width={32} height={32} />
        <span>{t("extensionName")}</span>
      </p>
      {sections.map((section) => (
        <a
          key={section.title}
          href={`#${section.routes[0].name}${section.title === "page_review" && waiting > 0 ? "?show=waiting" : ""}`}
          title={t(section.title)}
          aria-current={section === current ? "page" : undefined}
        >
          <Icon name={section.icon} />
          <span class="grow">{t(section.title)}</span>
          {section.title === "page_review" && waiting > 0 && (
            <span class="count" title={t("spaceWaiting", waiting)}>
              {waiting.toLocaleString()}
            </span>
          )}
        </a>
      ))}
    </nav>
  );
}

function Heading({ section, name }: { section: Section; name: string }) {
  return (
    <header class="stack tight">
      <h1>{t(section.title)}</h1>
      {section.routes.length > 1 && (
        <nav class="tabs" aria-label={t(section.title)}>
          {section.routes.map((route) => (
            <a
              key={route.name}
              href={`#${route.name}`}
              aria-current={route.name === name ? "page" : undefined}
            >
              {t(route.tab ?? section.title)}
            </a>
          ))}
        </nav>
      )}
    </header>
  );
}

function Alerts() {
  const { status, settings, changeSettings } = useApp();
  return (
    <>
      <Problems problems={status.problems} />
      <OldMail oldMail={status.oldMail} showPreview={() => location.assign("#preview")} />
      {settings.paused && (
        <Notice tone="info">
          <p>{t("pausedNotice")}</p>
          <div class="row">
            <Button action={() => changeSettings({ paused: false })}>{t("resume")}</Button>
          </div>
        </Notice>
      )}
    </>
  );
}
