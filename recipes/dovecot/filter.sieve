require ["vnd.dovecot.filter", "fileinto", "mailbox"];

# The first test is false if chaff has failed or was killed. The message then goes on as it came.
if filter "chaff" ["-ra"] {
  if header :is "X-Chaff-Verdict" "junk" {
    fileinto :create "Junk";
    stop;
  }
}
