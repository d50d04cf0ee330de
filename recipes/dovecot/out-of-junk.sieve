require ["vnd.dovecot.pipe", "copy", "imapsieve", "environment", "variables", "special-use"];

# Throwing junk away does not make it good. Not every trash folder is flagged as one, so names count too.
if environment :matches "imap.mailbox" "*" {
  if not anyof (
    specialuse_exists "${0}" "\\Trash",
    environment :contains "imap.mailbox" ["Trash", "Deleted", "Junk", "Spam"]
  ) {
    pipe :copy "chaff" ["-a", "-M"];
  }
}
