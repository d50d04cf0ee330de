require ["vnd.dovecot.pipe", "copy", "imapsieve", "environment", "variables", "special-use", "regex", "imap4flags"];

# If it goes into Junk again, that is the user's doing.
removeflag "chaff-moved";

# Any folder may be a bin, so only the inbox and the archives make mail good.
if environment :matches "imap.mailbox" "*" {
  set "folder" "${0}";
  # Thunderbird archives into folders by year and month, such as Archives/2026/2026-05.
  if string :regex "${folder}" "^(.+)[./][0-9]{4}([./][0-9-]+)?$" {
    set "folder" "${1}";
  }
  if anyof (
    string :regex "${folder}" "^(INBOX|(INBOX[./])?Archives?)$",
    specialuse_exists "${folder}" "\\Archive"
  ) {
    pipe :copy "chaff" ["-a", "-M"];
  }
}
