import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { warningsOfPose } from "../../../../src/engine/organisations/warning";
import { factsOfMail } from "./sent";

const posesAs = async (from, options?) => (await factsOfMail(from, options)).posesAs;

describe("a well-known name from elsewhere", () => {
  test.each([
    ["Barclays", "Barclays"],
    ["Barclays Security Team", "Barclays"],
    ["Barclays Fraud Liaison", "Barclays"],
    ["Your Bank of America Alerts", "Bank of America"],
    ["Chase Online Banking", "Chase"],
    ["Apple Support", "Apple"],
    ["Apple iCloud Storage", "Apple"],
    ["HM Revenue and Customs", "HMRC"],
    ["Lloyds Bank plc", "Lloyds Bank"],
    ["PayPal®", "PayPal"],
    ["service@paypal.com", "PayPal"],
    ["Amazon.co.jp", "Amazon"],
    ["Disney+ Billing", "Disney"],
    ["Ihre Sparkasse", "Sparkasse"],
    ["Commerzbank Sicherheitsabteilung", "Commerzbank"],
    ["DHL-Kundenservice", "DHL"],
    ["Telekom Rechnung", "Telekom"],
    ["Service client Crédit Agricole", "Crédit Agricole"],
    ["L'équipe Orange", "Orange"],
    ["Societe Generale", "Société Générale"],
    ["L’Assurance Maladie", "Ameli.fr"],
    ["Atención al cliente de Correos", "Correos"],
    ["Equipo de seguridad BBVA", "BBVA"],
    ["Agencia Tributaria", "Agencia Tributaria"],
    ["三井住友カード株式会社", "三井住友銀行"],
    ["【重要】ヤマト運輸", "ヤマト運輸"],
    ["Amazonカスタマーサービス", "Amazon"],
    ["楽天カードからのお知らせ", "楽天"],
    ["国税庁", "国税庁"],
    ["Debenhams Customer Care", "Debenhams"],
    ["Zions Bank", "Zions Bank"],
    ["Atlassian Account Security", "Atlassian"],
  ])("%s", async (name, organisation) => {
    expect(await posesAs(`"${name}" <kim@quietmeadow.example>`)).toBe(organisation);
  });

  test.each([
    ["PayPaI", "PayPal"],
    ["AppIe", "Apple"],
    ["Micr0s0ft", "Microsoft"],
    ["Arnazon", "Amazon"],
    ["N3tflix", "Netflix"],
    ["Ваrсlауs", "Barclays"],
    ["Chаse", "Chase"],
    ["𝐅𝐞𝐝𝐄𝐱", "FedEx"],
    ["Net\u200bflix", "Netflix"],
    ["N e t f l i x", "Netflix"],
    ["Nétflïx", "Netflix"],
  ])("in disguise, as %s", async (name, organisation) => {
    expect(await posesAs(`"${name}" <kim@quietmeadow.example>`)).toBe(organisation);
  });

  test.each([
    ["Barclays <info@barclays-secure.com>", "Barclays"],
    ["Barclays <info@barclays-uk.example>", "Barclays"],
    ["Barclays <info@barclays.top>", "Barclays"],
    ["Barclays <info@barclays.quietmeadow.com>", "Barclays"],
    ["Barclays <info@barclyas.com>", "Barclays"],
    ["Barclays <info@barclays24.com>", "Barclays"],
    ["Apple <info@apple-id.com>", "Apple"],
    ["Sparkasse <info@sparkasse-sicherheit.de>", "Sparkasse"],
    ["Kim Vale <kim@secure-natwest.example>", "NatWest"],
    ["Account Team <info@amazon-billing.example>", "Amazon"],
    ["info@netflixbilling.example", "Netflix"],
    ["info@paypal.com.quietmeadow.example", "PayPal"],
    ["info@paypa1.com", "PayPal"],
    ["info@rnicrosoft.com", "Microsoft"],
    ["PayPal <info@pаypal.com>", "PayPal"],
    ["Debenhams <info@debenhams-refunds.example>", "Debenhams"],
  ])("in a look-alike domain: %s", async (from, organisation) => {
    expect(await posesAs(from)).toBe(organisation);
  });

  test.each([
    ["Barclays <barclays@gmail.com>", "Barclays"],
    ["Chase Fraud Department <chase.fraud@gmail.com>", "Chase"],
    ["Apple Support <kv81@icloud.com>", "Apple"],
    ["Microsoft <kv81@outlook.com>", "Microsoft"],
    ["PayPal <paypal@paypal.onmicrosoft.com>", "PayPal"],
    ["Support <paypal.billing@gmail.com>", "PayPal"],
  ])("from free-mail, wherever it asks for answers: %s", async (from, organisation) => {
    expect(await posesAs(from, { headers: ["Reply-To: service@paypal.com"] })).toBe(organisation);
  });

  test("a borrowed logo, a page on the firm's hosting, a school's mailbox or an unproved address is no excuse", async () => {
    const links = ["www.paypal.com", "quietmeadow.example"];
    expect(await posesAs("PayPal <kim@quietmeadow.example>", { links })).toBe("PayPal");
    for (const [name, site] of [
      ["Google", "sites.google.com/view/vale"],
      ["Amazon", "vale.s3.amazonaws.com"],
    ])
      expect(await posesAs(`${name} <kim@quietmeadow.example>`, { links: [site] })).toBe(name);
    expect(await posesAs("PayPal <kim@mit.edu>")).toBe("PayPal");
    expect(await posesAs("PayPal <kim@tesco.com>", { check: "none" })).toBe("PayPal");
    expect(await posesAs("PayPal <kim@paypal-mail.com>", { check: "fail" })).toBe("PayPal");
  });

  test("the warning names the organisation and the domain, and tells a failed check apart", async () => {
    const warningsOf = async (from, check) => warningsOfPose(await factsOfMail(from, { check }));
    expect(await warningsOf("Barclays <kim@mail.quietmeadow.example>", "fail")).toEqual([
      { kind: "organisation", known: "Barclays", actual: "quietmeadow.example" },
    ]);
    expect(await warningsOf("Kim Vale <kim@emails.barclays.co.uk>", "fail")).toEqual([
      { kind: "disowned", known: "Barclays", actual: "barclays.co.uk" },
    ]);
    expect(await warningsOf("HMRC <refunds@tax.service.gov.uk>", "fail")).toMatchObject([
      { kind: "disowned" },
    ]);
    for (const check of ["pass", "none", null])
      expect(await warningsOf("Barclays <info@barclays.co.uk>", check)).toEqual([]);
  });
});

describe("no warning", () => {
  test.each([
    "Chase <cm1987@gmail.com>",
    "Chase Miller <cm1987@gmail.com>",
    "Chase Banks <cm1987@gmail.com>",
    "Chase <support@quietmeadow.example>",
    "Frances Norton <fn@quietmeadow.example>",
    "John Lewis <jl@quietmeadow.example>",
    "Apple <apple.chan@gmail.com>",
    "Engle <kim@engle-services.example>",
    "Kim at Barclays <kim@quietmeadow.example>",
    "Kim Vale <kim@yahoo.com.au>",
    "Apple Tree Nursery <office@quietmeadow.example>",
    "Orange <hello@orangenursery.example>",
    "Amazon Rainforest Trust <info@quietmeadow.example>",
    "Netflix Film Circle <circle@gmail.com>",
    "Spectrum Security <info@spectrumsecurity.co.uk>",
    "DHI <info@quietmeadow.example>",
    "Visa Office <visa@mofa.go.jp>",
    "GitLab <gitlab@quietmeadow.example>",
    "Grafana Alerts <ops@quietmeadow.example>",
    "Hyundai Service <desk@quietmeadow.example>",
    "Accounts <paypal@quietmeadow.example>",
  ])("for someone else: %s", async (from) => {
    expect(await posesAs(from)).toBeNull();
  });

  test.each([
    "Barclays <info@barclays.de>",
    "PayPal <service@paypal.com.br>",
    "Netflix <info@netflix.co.jp>",
    "Barclays <info@home.barclays>",
    "Barclays <info@barclays-wealth.com>",
    "Tesco <jobs@tescocareers.com>",
    "楽天 <info@rakuten-travel.co.jp>",
    "YouTube <no-reply@google.com>",
    "Sparkasse <info@spk-musterstadt.de>",
    "Sparkasse Musterstadt Kundenservice <info@s-musterstadt.de>",
    "Crédit Agricole <info@ca-valmont.fr>",
    "HMRC <info@notifications.service.gov.uk>",
    "Orange <noreply@orange.fr>",
    "iCloud <noreply@icloud.com>",
    "Microsoft Outlook <postmaster@quietmeadow.example>",
    "Debenhams <info@debenhams.example>",
  ])("for the firm's other country or domain: %s", async (from) => {
    expect(await posesAs(from)).toBeNull();
  });

  const unsubscribe = ["List-Unsubscribe: <https://mailer.example/stop>"];
  test.each([
    ["says so", "Barclays via Mailer <send@mailer.example>", {}],
    ["is well known", "Barclays <noreply@qualtrics.com>", {}],
    ["gives the firm an address", "Tesco <help@tesco.zendesk.com>", {}],
    ["sends for a smaller chain", "Debenhams <store@t.shopifyemail.com>", {}],
    ["leaves answers to the firm", "IKEA <send@mailer.example>", { headers: ["Reply-To: help@ikea.com"] }],
    ["leads only to the firm", "IKEA <send@mailer.example>", { links: ["www.ikea.com"] }],
    [
      "sends its newsletter",
      "IKEA <send@mailer.example>",
      { headers: unsubscribe, links: ["ikea.com", "mailer.example"] },
    ],
    ["is an alias", "Netflix <info_at_netflix_com_k3x@icloud.com>", {}],
    ["is the user's own firm", "SharePoint Admin <it@home.test>", { check: null }],
  ])("for a service that %s", async (_, from, options) => {
    expect(await posesAs(from, options)).toBeNull();
  });

  test("for a failed check of free-mail, or of a member's post to a list", async () => {
    expect(await posesAs("Kim Vale <kim@orange.fr>", { check: "fail" })).toBeNull();
    const headers = ["List-Id: <dev.lists.test>", "Return-Path: <dev-bounces@lists.test>"];
    expect(await posesAs("Kim Vale <kim@google.com>", { check: "fail", headers })).toBeNull();
    expect(await posesAs("Google Security <kim@google.com>", { check: "fail", headers })).toBe("Google");
  });
});

test("any sender can be read", async () => {
  const piece = fc.constantFrom(..."paypal|Chase|secure|.|.com|-|@|xn--| |楽天|*|(|\\|1|_at_|\t".split("|"));
  const text = fc
    .array(fc.oneof(piece, fc.string({ unit: "grapheme", maxLength: 2 })), { maxLength: 6 })
    .map((pieces) => pieces.join(""));
  const isRead = async (name, host) => {
    const facts = await factsOfMail(`PayPal ${name} <kim@${host}>`, {
      headers: [`Reply-To: kim@${name}`],
      links: [name],
    });
    expect(facts).toHaveProperty("posesAs");
  };
  await fc.assert(fc.asyncProperty(text, text, isRead), { seed: 1, numRuns: 1000 });
});
