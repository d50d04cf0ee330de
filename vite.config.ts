import { fileURLToPath } from "node:url";
import { build, defineConfig } from "vite";
import { kernelPlugin } from "./scripts/compile-kernel.ts";
import { packageAddOn } from "./scripts/package-add-on.ts";

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** A script in a message cannot be a module, so the bar is bundled apart. */
function buildMessageBar(): Promise<unknown> {
  return build({
    configFile: false,
    logLevel: "warn",
    root: inProject("src"),
    publicDir: false,
    build: {
      outDir: inProject("dist"),
      emptyOutDir: false,
      target: "firefox140",
      minify: false,
      rolldownOptions: {
        input: inProject("src/ui/message-bar/main.tsx"),
        output: { format: "iife", entryFileNames: "message-bar.js" },
      },
    },
  });
}

export default defineConfig({
  root: inProject("src"),
  publicDir: false,
  plugins: [
    kernelPlugin(),
    { name: "package-add-on", closeBundle: () => buildMessageBar().then(() => packageAddOn(inProject("."))) },
  ],
  worker: {
    format: "es",
    plugins: () => [kernelPlugin()],
    rolldownOptions: { output: { entryFileNames: "[name].js" } },
  },
  build: {
    outDir: inProject("dist"),
    emptyOutDir: true,
    target: "firefox140",
    // The add-on site's reviewers read the build.
    minify: false,
    modulePreload: false,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    rolldownOptions: {
      input: {
        background: inProject("src/background/main.ts"),
        "not-running": inProject("src/ui/not-running/main.ts"),
        popup: inProject("src/ui/popup/popup.html"),
        panel: inProject("src/ui/panel/panel.html"),
        block: inProject("src/ui/block/block.html"),
        options: inProject("src/ui/options/options.html"),
      },
      output: {
        entryFileNames: "[name].js",
        chunkFileNames: "shared/[name].js",
        assetFileNames: "assets/[name][extname]",
      },
    },
  },
});
