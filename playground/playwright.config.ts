import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));

// The tests wait for conditions, never for time. The limits are only there to end a test that hangs.
export default defineConfig({
  timeout: 300_000,
  expect: { timeout: 90_000 },
  workers: 1,
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  projects: [
    { name: "modules", testDir: "tests/modules" },
    {
      name: "browser",
      testDir: "tests/browser",
      retries: 2,
      use: {
        viewport: { width: 1440, height: 900 },
        actionTimeout: 90_000,
        launchOptions: { executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args: ["--disable-gpu"] },
      },
    },
  ],
});
