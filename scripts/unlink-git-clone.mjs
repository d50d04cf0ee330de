// `npm install --global GIT-URL` prepares a temporary clone with a second npm, which inherits --global and
// links that clone into place. The command would vanish with the clone, so the link gives way to a folder.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const {
  _PACOTE_NO_PREPARE_: isGitInstall,
  npm_config_global_prefix: prefix,
  npm_package_name: name,
} = process.env;
const installed = isGitInstall && prefix && join(prefix, "lib/node_modules", name);
const isLink = installed && existsSync(installed) && lstatSync(installed).isSymbolicLink();
if (isLink && realpathSync(installed) === realpathSync(".")) {
  unlinkSync(installed);
  mkdirSync(installed);
}
