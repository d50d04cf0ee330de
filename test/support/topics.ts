// Made-up mail that only its topic holds together: the senders, the route and half of the words are shared.
import { letter, prose } from "./letters";

const EVERYDAY =
  "the we you please today week thanks about with next have will could time send know soon again see need";
const TOPICS = {
  Work: "sprint deadline milestone backlog standup roadmap estimate ticket deploy staging branch feature client",
  Garden: "tomato compost seedling pruning harvest soil watering bulbs greenhouse mulch roses weeds hedge",
  Travel: "flight hotel booking luggage passport train museum beach ferry visa itinerary airport hostel",
  Family: "birthday cousin grandmother cake wedding children dinner photos holiday aunt school baby visit",
  Music: "concert guitar rehearsal chorus album drummer melody piano tickets band lyrics tempo violin",
};

/** Message `n` on a topic is the same every time, but for its date and id. */
export function topicLetter(topic, n, options = {}) {
  const seed = n * 31 + Object.keys(TOPICS).indexOf(topic) + 1;
  const words = `${TOPICS[topic]} ${EVERYDAY}`;
  return letter({
    subject: `${prose(words, seed + 1000, 3)} ${topic[0]}${n}`,
    from: `person${n % 9}@people.test`,
    body: prose(words, seed, 50),
    ...options,
  });
}

/** The same sender, subject and text in a new message, with a line more. */
export function nearCopyOf(text) {
  return `${text.replace("Subject: ", "Subject: Again ").replace("Message-ID: <", "Message-ID: <again")}Sent from my phone\r\n`;
}

export function subjectOf(text) {
  return /^Subject: (.*?)\r?$/m.exec(text)[1];
}
