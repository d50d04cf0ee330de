require ["vnd.dovecot.pipe", "copy"];

# Outlook moves a message by uploading a copy, which does not say where it came from. Chaff's verdict does.
if header :is "X-Chaff-Verdict" "junk" {
  pipe :copy "chaff" ["-a", "-M"];
}
