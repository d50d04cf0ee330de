import about from "../../../package.json" with { type: "json" };

export const VERSION = `chaff ${about.version}\nDatabase backends: chaff\n`;

export const HELP = `Usage: chaff [OPTION]... < MESSAGE
Tells junk from good mail. It takes the options of qsf.

Filtering: the message comes out with "X-Spam: YES" or "X-Spam: NO"
  -s, --subject              put [SPAM] before the subject of junk
  -S, --subject-marker TEXT  put TEXT there instead
  -H, --header-marker TEXT   give junk "X-Spam: TEXT"
  -n, --no-header            leave out X-Spam and the X-Chaff headers
  -r, --add-rating           add X-Spam-Rating, from 0 to 100; with -t, print the rating
  -A, --asterisk             add X-Spam-Level, from 0 to 20 stars
  -t, --test                 print no message; exit with 1 for junk and 0 otherwise
  -a, --allowlist            use the allow-list
  -y, --denylist             use the deny-list
  -L, --level, --threshold N call a rating of N or more junk (default: the database's, at first 90)
  -Q, --min-tokens N         leave mail of N tokens or fewer unmarked
  -v, --verbose              add the reason as X-QSF-Info; twice, the strongest clues too
      --explain              print the verdict and its clues, not the message
      --json                 print the result as JSON; also for teaching, lists and databases

Teaching
  -m, --mark-spam            learn the message as junk; with -a, stop allowing its sender
  -M, --mark-nonspam         learn the message as good; with -a, allow its sender
  -w, --weight N             make that lesson N times as heavy
  -T, --train SPAM NONSPAM [ROUNDS]
                             learn two mbox files or Maildirs; with -a, allow the good senders;
                             in Maildirs that Chaff filters, learn what has become of recent mail
      --sent FOLDER          with -T, note whom you wrote to (default: NONSPAM/.Sent)
  -B, --benchmark SPAM NONSPAM [ROUNDS]
                             test how well training on them would work; saves nothing

Watching: URL is imaps://USER@HOST, or imap://USER@HOST for STARTTLS
      --watch URL            filter that account until stopped, and learn from what is moved in it
      --password-file FILE   read the password from the first line of FILE; by default it is asked for
      --password-command COMMAND
                             run COMMAND for the password at each login
      --token-command COMMAND
                             run COMMAND for an OAuth2 token at each login
      --ca-file FILE         trust the certificates in FILE too
      --once                 do what is due, and exit
      --dry-run              print what would be done, and change nothing

Lists: ADDRESS is name@example.com, @example.com, @*.example.com, or MSG for the message's senders
  -e, --email, --email-only ADDRESS
                             print YES or NO for the allow-list; with -t, exit with 0 or 1
  -e ADDRESS -M              allow it; -m removes it
  -y -e ADDRESS              ask the deny-list
  -y -e ADDRESS -m -m        deny it, or a display name as name:NAME; -M -M removes it

Databases
  -d, --database FILE        your database (default: ~/.chaffdb)
  -g, --global FILE          a shared database that is only read; can be given twice
  -D, --dump [FILE]          write a backup, which the Thunderbird add-on restores too
  -R, --restore [FILE [MAP]] start afresh from a backup, a qsf dump or another filter's export
  -E, --merge FILE [MAP]     add another database or any such file; with -a or -y, a list of addresses
      --category NAME=USE    take an imported category as junk, good, bucket or skip
  -p, --prune                drop the rarest tokens
  -N, --no-autoprune         do not prune when teaching passes the size limit
  -O, --tokens               list the tokens of the message

Other
      --check                say what is wrong with the installation, and how to mend it;
                             with --watch, test the account
  -P, --plain-map FILE       ignored
  -X, --prune-max N          ignored
  -h, --help                 print this text
  -V, --version              print the version

A message that cannot be judged comes out unchanged, and the cause goes to standard error.
Any other failure exits with 2. With -t, only 1 means junk: a command that is killed has another code.
`;
