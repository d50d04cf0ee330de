require ["vnd.dovecot.pipe", "copy", "imap4flags"];

# The add-on sets this keyword on mail that it moves by itself. That is not the user's answer.
if not hasflag "chaff-moved" {
  pipe :copy "chaff" ["-a", "-m"];
}
