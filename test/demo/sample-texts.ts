// Made-up mail. In each text, {one|other} stands for one of its choices, and # for a digit.

export const PERSONAL = [
  {
    from: "Allotment Society <committee@allotments.example>",
    subject: "{Work day|Seed swap|Open garden} on {Saturday|Sunday}",
    text: "Hello all,\n\nWe meet at the {shed|main gate|greenhouse} at ten. Please bring gloves, and {a cake|spare seedlings|a flask of tea} if you can. The water will be {back on|off for the winter} by then.\n\nSee you there,\nthe committee",
  },
  {
    from: "Riverside Choir <rehearsals@riversidechoir.example>",
    subject: "{Rehearsal moved to|Extra rehearsal on|No rehearsal on} {Tuesday|Thursday}",
    text: "Dear singers,\n\nThanks for last week. Please look at the {second|third|last} movement before we meet again, {altos|tenors|basses} especially. We are in the {small hall|church|school gym} this time.\n\nBest wishes",
  },
  {
    from: "Town Library <loans@library.example>",
    subject: "{Your reservation is ready to collect|Two books are due next week|Your loan has been renewed}",
    text: "Hello,\n\nThis is about {A Field Guide to Mosses|Bread at Home|Walking the Coast}. You can see your account at the desk or at https://library.example/loans. We are open until {six|eight} on weekdays.\n\nTown Library",
  },
  {
    from: "School Office <office@hillsideschool.example>",
    subject: "{Museum trip|Parents' evening|Sports day}: {reminder|times|what to bring}",
    text: "Dear parents,\n\nPlease return the form by {Monday|Friday}. The children will need {a packed lunch|a raincoat|comfortable shoes}. Do let us know if you can help on the day.\n\nKind regards,\nthe school office",
  },
];

export const WORK = [
  {
    from: "Project Office <projects@northworks.example>",
    subject: "{Agenda for|Notes from|Actions after} the {planning|design|budget} meeting",
    text: "Hi team,\n\nWe agreed to {move the release by a week|review the draft again|keep the present scope}. Please add your comments to the {roadmap|proposal|schedule} by {Wednesday|Friday}: https://wiki.northworks.example/page/####\n\nThanks",
  },
  {
    from: "Code Review <reviews@northworks.example>",
    subject:
      "Review requested: {faster search index|new invoice export|fix for the login timeout} (change ####)",
    text: "Hi,\n\nA change is waiting for your review. The tests {pass|pass on the second run}, and the team would like it in the next release. Comments go to https://code.northworks.example/change/####\n\nThanks",
  },
  {
    from: "People Team <people@northworks.example>",
    subject: "{Holiday planning|Team lunch|Office move} {next month|this quarter}",
    text: "Hi everyone,\n\nPlease talk to your team and put your dates in the shared calendar. We will go through any questions at the {Monday|monthly} meeting. Details: https://wiki.northworks.example/people\n\nThanks",
  },
];

export const RECEIPTS = [
  {
    from: "Corner Books <orders@cornerbooks.example>",
    subject: "Your order ###### {is confirmed|has shipped|was delivered}",
    text: "Thank you for your order.\n\n1 x {paperback|notebook|wall calendar}\nSubtotal 1#.#0 EUR\nVAT included\nPaid by card ending ####\n\nYour receipt: https://cornerbooks.example/orders/######",
  },
  {
    from: "Valley Rail <tickets@valleyrail.example>",
    subject: "Receipt for your {ticket|monthly pass|seat reservation}, booking ######",
    text: "Thank you for your booking.\n\n{Single|Return}, standard class\nTotal 2#.#0 EUR, VAT included\nPaid by card ending ####\n\nYour receipt: https://valleyrail.example/bookings/######",
  },
  {
    from: "Greenline Energy <billing@greenline.example>",
    subject: "Your invoice ###### {is ready|has been paid}",
    text: "Thank you for your payment.\n\nElectricity, 1## kWh\nTotal 6#.## EUR, VAT included\nPaid by direct debit\n\nYour receipt: https://greenline.example/invoices/######",
  },
];

export const NEWSLETTERS = [
  {
    from: "The Weekend Kitchen <letter@weekendkitchen.example>",
    list: "letter.weekendkitchen.example",
    check: "pass",
    leave: "https://weekendkitchen.example/unsubscribe",
    subject:
      "This week: {lentil soup|plum cake|flatbreads|roast squash} and {a quick salad|pickles|what to freeze}",
    text: "In this issue we cook with {what is in season|one pan|leftovers}, and answer readers' questions. Read the whole story at https://weekendkitchen.example/issue/###\n\nYou get this newsletter because you subscribed. Unsubscribe at any time.",
  },
  {
    from: "Night Sky Notes <news@nightsky.example>",
    list: "news.nightsky.example",
    check: "pass",
    leave: "mailto:leave@nightsky.example",
    subject: "Issue ##: {meteors after midnight|the moons of Jupiter|a comet at dawn}",
    text: "In this issue: what to see {with binoculars|from a city|with a small telescope} this week, and our readers' photographs. Read more at https://nightsky.example/issue/###\n\nYou get this newsletter because you subscribed. Unsubscribe at any time.",
  },
];

export const JUNK = [
  {
    from: "Parcel Service <notice###@parcel-status##.test>",
    subject: "{Your parcel is on hold|Delivery on hold|Final notice}: {pay the fee now|confirm your address}",
    text: "Dear customer, we could not deliver your package. Pay a small fee of 1.99 {within 24 hours|immediately} or it will be destroyed. Click for details.",
    link: "Confirm delivery now",
  },
  {
    from: "Account Security <alert###@secure-login##.test>",
    subject: "{URGENT: your account will be suspended|Unusual sign-in detected|Your password expires today}",
    text: "Dear user, we detected {unusual activity|a problem with your billing}. Verify your identity {within 24 hours|immediately} to avoid permanent suspension for security reasons.",
    link: "https://yourbank.example/verify",
  },
  {
    from: "Rewards Centre <winner###@lucky-draw##.test>",
    subject:
      "{Congratulations! You won|Claim your free|Last chance for your} {gift card|smartphone|air fryer}",
    text: "You have been selected for a lucky draw! Claim your exclusive {prize|reward} now. This limited offer expires {tonight|within 24 hours}.",
    link: "Claim your prize",
  },
  {
    from: "Wealth Desk <invest###@coin-profits##.test>",
    subject: "{Earn 5,000 a week|Double your savings|Guaranteed returns} with {crypto|AI trading}",
    text: "Our secret system makes guaranteed profits while you sleep. No risk! {Only 7 places left|Act now}, and get an exclusive bonus on your first deposit.",
    link: "Start earning now",
  },
  {
    from: "Wellness Outlet <deals###@miracle-health##.test>",
    subject: "{Lose weight overnight|Doctors hate this trick|No prescription needed}: {70|80|90}% off",
    text: "Miracle results for everyone, guaranteed! Cheap pills with free, discreet shipping. This limited offer expires {tonight|soon}, so order immediately.",
    link: "Order now",
  },
];

/** Unlike anything in the folders, and a little like both sides. */
export const DOUBTFUL = [
  {
    from: "Lakeside Cycles <offers@lakesidecycles.example>",
    subject: "Last chance: a free service with every new bike",
    text: "Dear customer, this limited offer expires tonight. See you at the shop.",
  },
  {
    from: "Conference Desk <invite@growth-summit.test>",
    subject: "You have been selected to speak at our summit",
    text: "We read the proposal from your team. Act now: confirm your place within 24 hours, and pay a small fee.",
    link: "See the schedule",
  },
  {
    from: "Accounts Payable <invoices@supplier-portal.test>",
    subject: "Your invoice is ready",
    text: "Thank you for your order. Verify your billing details immediately. Total 49.00 EUR, VAT included.",
    link: "Your receipt",
  },
];

/** A new campaign, which comes in several near copies. */
export const CAMPAIGN = {
  from: "Toll Office <billing@roadcharge##.example>",
  subject: "Your journey on the ring road, case ####",
  text: "Dear customer,\n\nOur cameras recorded your vehicle on the ring road last week, and we have no payment for that journey on file. Pay a small fee within 24 hours, so that we can close the case without a further charge.",
};

/** The newest junk, and the one in the README's picture. */
export const PICTURED = {
  from: "Parcel Service <notice@parcel-status.test>",
  subject: "Your parcel is on hold: pay the redelivery fee",
  text: "Dear customer,\n\nThank you for your order.\nWe could not deliver your package.\n\nPay a small fee of 1.99\nwithin 24 hours, or it will be destroyed.",
  link: "Confirm delivery now",
};

export const ALLOWED_SENDERS = ["projects@northworks.example", "box-office@playhouse.example"];

/** It reads like good mail, but did not come from the allowed sender that it names. */
export const FORGED = {
  from: "Project Office <projects@northworks.example>",
  check: "fail",
  subject: "Notes from the budget meeting, with new bank details",
  text: "Hi team,\n\nWe agreed to review the draft again. Please add your comments to the proposal by Friday.\n\nThanks",
};

/** The kind of good mail that servers take for junk. */
export const ODD_BUT_ALLOWED = {
  from: "The Playhouse <box-office@playhouse.example>",
  check: "pass",
  subject: "You won two tickets for Friday!",
  text: "Congratulations! You have been selected in our members' draw. Claim your tickets at the box office.",
};
