// The command's manual page, made from its help so that the two cannot differ.
import { HELP, VERSION } from "../src/command/options/help.ts";

const OPTION = /^ {2,6}(-\S.*?)(?: {2,}|\n {20,}| (?=[a-z]+ ))(.*)$/s;

const AFTERWORD = `.SH FILES
.TP
~/.chaffdb
your database
.SH SEE ALSO
\\fBprocmail\\fR(1), \\fBdovecot\\fR(1). The guide docs/command.md and the recipes for both are in the folder chaff,
within the one that \\fBnpm root \\-g\\fR prints.
`;

const escaped = (text: string): string =>
  text.replace(/\s+/g, " ").replaceAll("\\", "\\e").replaceAll("-", "\\-").replace(/^[.']/, "\\&$&");

function sectionOf(paragraph: string): string {
  const [heading = "", ...options] = paragraph.split(/\n(?= {2,6}-)/);
  if (options.length === 0) return `.SH EXIT STATUS\n${escaped(heading)}`;
  const [title = "", remark] = heading.split(/: (.*)/);
  const entries = options.map((option) => {
    const [, flags, does] = OPTION.exec(option) ?? [];
    if (!flags || !does) throw new Error(`The help has a line that is no option: ${option}`);
    return `.TP\n\\fB${escaped(flags)}\\fR\n${escaped(does)}`;
  });
  return [`.SH ${title.toUpperCase()}`, ...(remark ? [escaped(remark)] : []), ...entries].join("\n");
}

export function manualPage(): string {
  const [opening = "", ...paragraphs] = HELP.trim().split("\n\n");
  const [usage = "", description = ""] = opening.replace("Usage: ", "").split("\n");
  return [
    `.TH CHAFF 1 "" "${VERSION.split("\n")[0]}"`,
    ".SH NAME\nchaff \\- a junk mail filter that learns",
    `.SH SYNOPSIS\n${escaped(usage)}`,
    `.SH DESCRIPTION\n${escaped(description)}`,
    ...paragraphs.map(sectionOf),
    AFTERWORD,
  ].join("\n");
}
