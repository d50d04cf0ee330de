// A newsletter as mailing services build them: about 60 KB of nested tables, inline styles and tracked links.
const WORDS =
  "the garden spring offer seeds your new for and fresh week with tomato guide shop read more café".split(
    " ",
  );
const TABLE = '<table role="presentation" border="0" cellpadding="0" cellspacing="0" width="100%"';

export function newsletter(seed: number) {
  let state = seed + 1;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state;
  };
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("\n");
  const words = (count) => times(count, () => WORDS[next() % WORDS.length]).replaceAll("\n", " ");
  const id = (length) => times(length / 6, () => next().toString(36)).replaceAll("\n", "");
  const link = () => `https://click.garden.example/ls/click?upn=${id(180)}`;
  const font = (size) =>
    `font-family:Helvetica,Arial,sans-serif;font-size:${size}px;line-height:1.5;text-align:left;color:#33333${next() % 3};`;
  const row = (inner) =>
    `<tr>\n  <td align="left" class="cell c${next() % 20}" style="font-size:0px;padding:10px 25px;word-break:break-word;">\n    ${inner}\n  </td>\n</tr>`;
  const section =
    () => `<!--[if mso | IE]>${TABLE}><tr><td style="line-height:0px;font-size:0px;"><![endif]-->
<div style="background:#ffffff;background-color:#ffffff;margin:0px auto;max-width:600px;">
${TABLE} style="background:#ffffff;width:100%;"><tbody><tr>
<td style="direction:ltr;font-size:0px;padding:20px 0;text-align:center;">
<div class="column" style="font-size:0px;text-align:left;display:inline-block;vertical-align:top;width:100%;">
${TABLE}><tbody>
${row(`<a href="${link()}"><img alt="${words(3)}" src="https://img.garden.example/${id(30)}.png" width="550" style="border:0;display:block;height:auto;width:100%;"></a>`)}
${row(`<div style="${font(22)}"><h2 style="margin:0">${words(5)}</h2></div>`)}
${row(`<div style="${font(15)}"><p style="margin:0 0 12px">${words(25)} <strong>${words(2)}</strong>&nbsp;${words(12)}.</p></div>`)}
${row(`${TABLE}><tr><td bgcolor="#226633" style="border-radius:3px;background:#226633;"><a href="${link()}" style="display:inline-block;${font(14)}color:#ffffff;padding:10px 25px;">${words(2)}</a></td></tr></table>`)}
</tbody></table></div></td></tr></tbody></table></div>
<!--[if mso | IE]></td></tr></table><![endif]-->`;
  const css = `body { margin:0; padding:0; } table, td { border-collapse:collapse; } p { display:block; margin:13px 0; }
${times(20, (i) => `.c${i} a, #main .c${i} h2 { color:#22663${i % 10}; text-decoration:none; font-weight:bold; }`)}
@media only screen and (max-width:480px) { ${times(40, (i) => `td.c${i} { width:100% !important; display:block !important; }`)} }`;
  const html = `<!doctype html><html><head><title>${words(4)}</title><style>${css}</style></head>
<body style="background-color:#f4f4f4;"><div style="display:none;max-height:0;overflow:hidden;">${words(12)}${"&zwnj;&nbsp;".repeat(80)}</div>
<div id="main">${times(15, section)}</div></body></html>`;
  const part = (type, text) =>
    `--b\nContent-Type: text/${type}; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n${text
      .replaceAll("=", "=3D")
      .replaceAll("é", "=C3=A9")
      .replace(/.{72}[^=\n]{0,3}(?<!=.?)(?=.)/g, "$&=\n")}\n`;
  const raw = `${times(3, (i) => `Received: from mx${i}.garden.example ([203.0.113.${i}]) by mx.example.org with ESMTPS id ${id(12)}`)}
${times(5, () => `DKIM-Signature: v=1; a=rsa-sha256; d=garden.example; s=s1; b=${id(600)}`)}
From: Garden <news@garden.example>\nTo: bob@example.org\nSubject: ${words(6).replaceAll("é", "e")}
Content-Type: multipart/alternative; boundary=b\n\n${part("plain", words(600))}${part("html", html)}--b--\n`;
  return { raw, html, css, inlineStyles: html.match(/(?<=style=")[^"]*/g) };
}
