require ["vnd.dovecot.pipe", "copy"];

pipe :copy "chaff" ["-a", "-m"];
