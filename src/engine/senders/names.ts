// A sender's display name, and how it stands to the address.

import { hostOfAddress } from "../mail/addresses";
import { NON_ASCII } from "../mail/binary";
import { withUnicodeDomains } from "../mail/domain-spellings";
import { remembering } from "../mail/remembering";
import { fold } from "../text/fold";
import { domainOf } from "./authentication";
import { isSharedDomain } from "./shared-domains";

export const MAX_NAME_LENGTH = 80;
/** How lists and sharing services name the person whom they send for. */
const ON_BEHALF = /[\s(](?:via|through|über|vía|par|on behalf of)\s|経由/i;
const REMARK = /\([^()]*\)|\[[^[\]]*\]/g;
const OTHER_SCRIPT = /(?!\p{sc=Latin})\p{L}/u;
const IN_ASCII: Record<string, [short: string, long: string]> = {
  ä: ["a", "ae"],
  ö: ["o", "oe"],
  ü: ["u", "ue"],
  å: ["a", "aa"],
  ø: ["o", "oe"],
  æ: ["a", "ae"],
  œ: ["oe", "oe"],
  ł: ["l", "l"],
  đ: ["d", "dj"],
  ð: ["d", "d"],
  þ: ["th", "th"],
  ı: ["i", "i"],
};
/** They name a part of any firm, or a title, and so nobody in particular. */
const GENERAL_WORDS = new Set(
  `account accounts admin alert alerts and billing care center centre client co com contact customer de department
  desk do dr email for from help inc info kundenservice llc ltd mail member mr mrs ms my net news newsletter no noreply
  not notification notifications of online org prof reply sales security service services support team the update
  updates your`.split(/\s+/),
);

/** As it is written in a From or To header that has been decoded. Empty where there is none. */
export function displayNameOf(mailbox: string): string {
  const text = mailbox.slice(0, 1000);
  const angle = text.lastIndexOf("<");
  const name = angle >= 0 ? text.slice(0, angle) : (/\(([^()]*)\)\s*$/.exec(text)?.[1] ?? "");
  return name
    .replace(/["\\]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 4 * MAX_NAME_LENGTH);
}

export function isOnBehalf(name: string): boolean {
  return ON_BEHALF.test(name);
}

/** Text that looks alike gives the same: a capital I passes for an l, a zero for an o, and rn for an m. */
export function skeletonOf(folded: string): string {
  return folded
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[i1|]/g, "l")
    .replaceAll("0", "o")
    .replaceAll("rn", "m")
    .replaceAll("vv", "w");
}

/** The words that could tell one sender from another, folded. */
const tellingWords = remembering((name): string[] =>
  (fold(name.replace(REMARK, " ").replace(/['’]/g, "")).match(/[\p{L}\p{N}\p{M}]+/gu) ?? []).filter(
    (word) => !GENERAL_WORDS.has(word),
  ),
);

/** The same for each way to write one name, such as "Vale, Kim" and "Dr Kim A. Vale". */
export const nameKeyOf = remembering((name): string =>
  tellingWords(name)
    .filter((word) => !/^[a-z]$/.test(word))
    .map(skeletonOf)
    .sort()
    .join(" ")
    .slice(0, MAX_NAME_LENGTH),
);

/** A first name alone is many people's. Chinese, Japanese and Korean names are written as one word. */
export function isFullName(nameKey: string): boolean {
  return nameKey.includes(" ") || /[\u3040-\u9fff\u1100-\u11ff]{3}/.test(nameKey);
}

/** A word of the name, or its initials, stand in the address's host. */
export function belongsToHost(name: string, address: string): boolean {
  const labels = withUnicodeDomains(hostOfAddress(address)).split(/[.-]/).slice(0, -1).map(plainLetters);
  const initialsOf = (pattern: RegExp): string => fold((name.match(pattern) ?? []).join(""));
  const initials = [
    initialsOf(/(?<!\p{L})\p{Lu}/gu),
    initialsOf(/(?<![\p{L}\p{N}'’])\p{L}/gu),
    tellingWords(name)
      .map(([first]) => first)
      .join(""),
  ];
  return (
    isSpelledIn(labels, name) ||
    initials.some((short) => short.length > 1 && labels.some((label) => label.startsWith(short)))
  );
}

/** A word of the name stands in the part that somebody had to register. Anyone can put a name before their own domain. */
export function fitsDomain(name: string, address: string): boolean {
  const domain = domainOf(address);
  const labels = withUnicodeDomains(domain).replace(/\..*/, "").split("-").map(plainLetters);
  return !isSharedDomain(domain) && isSpelledIn(labels, name);
}

function isSpelledIn(labels: readonly string[], name: string): boolean {
  const host = labels.join("");
  return asciiSpellings(tellingWords(name.replace(/['’]s\b/g, ""))).some(
    (words) =>
      words.some((word) => (word.length > 2 ? host.includes(word) : labels.includes(word))) ||
      labels.some((label) => label.length > 3 && words.join("").includes(label)),
  );
}

/** The address is made from a person's name: kim, vale, kim.vale, kimvale, kvale, kimv or kv. */
export function isPersonal(name: string, address: string): boolean {
  const written = (name.replace(REMARK, " ").match(/[\p{L}\p{M}'’-]+/gu) ?? []).map(fold);
  const local = localPartOf(address).replaceAll(".", "");
  return asciiSpellings(written.filter((word) => !/^(?:dr|mrs?|ms|prof)$/.test(word))).some((words) => {
    if (words.length === 0 || words.length > 3 || words.some((word) => GENERAL_WORDS.has(word))) return false;
    const [first, last] = [words[0] as string, words.at(-1) as string];
    const formsOf = (one: string, other: string): string[] => [
      one,
      one + other,
      one[0] + other,
      one + other[0],
    ];
    const whole = [words.join(""), words.map(([initial]) => initial).join("")];
    return [...formsOf(first, last), ...formsOf(last, first), ...whole].includes(local);
  });
}

/** As in `Prize Desk <prize.desk@…>`, at a domain that has no part of the name. A person may have such an address too. */
export function isNameAsMailbox(name: string, address: string): boolean {
  const isRepeated =
    plainLetters(fold(name)).replace(/[^a-z]/g, "") === localPartOf(address).replaceAll(".", "");
  return isRepeated && !isSharedDomain(domainOf(address)) && !belongsToHost(name, address);
}

/** The name says who writes, in letters that a domain could hold, and the address does not bear it out. */
export function isBorrowed(name: string, address: string): boolean {
  return isBorrowedIn(`${address} ${name}`);
}

/** Takes the two as one text, since the same sender comes again and again. An address has no space. */
const isBorrowedIn = remembering((sender): boolean => {
  const [address, name] = [sender.slice(0, sender.indexOf(" ")), sender.slice(sender.indexOf(" ") + 1)];
  if (isSharedDomain(domainOf(address)) || isOnBehalf(name)) return false;
  // A domain spells a name of another script by its sound, which cannot be checked here.
  const words = tellingWords(name);
  if (!words.some((word) => /[a-z]{2}/.test(word)) || words.some((word) => OTHER_SCRIPT.test(word)))
    return false;
  return !belongsToHost(name, address) && !isPersonal(name, address);
});

function localPartOf(address: string): string {
  return address.slice(0, address.lastIndexOf("@")).replace(/\+.*|\d+$|[-_]/g, "");
}

/** An address drops an accent, or writes the letter out as its language does. */
function asciiSpellings(words: readonly string[]): string[][] {
  const spelled = (way: 0 | 1): string[] =>
    words.map((word) =>
      plainLetters(word.replace(/[^\0-\x7f]/g, (letter) => IN_ASCII[letter]?.[way] ?? letter)),
    );
  return NON_ASCII.test(words.join("")) ? [spelled(0), spelled(1)] : [words.map(plainLetters)];
}

function plainLetters(folded: string): string {
  return folded.normalize("NFD").replace(/[\u0300-\u036f'-]/g, "");
}
