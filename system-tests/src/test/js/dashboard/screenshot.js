/** Takes the picture in the documentation: the web demo at a breakpoint, with an LED lit. */
import { open, quit, start, WEB_DEMO } from "./session.js";

try {
  const { url, boardUrl } = await start(WEB_DEMO);
  const ui = await open(url);
  await ui.page.emulateMedia({ colorScheme: "dark" });
  await ui.shows("#terminal-uart0", "serving HTTP");
  await (await fetch(`${boardUrl}led0/toggle`, { method: "POST" })).json();
  await ui.type("hello, board\n");
  await ui.clickLineNumber("respond", "tcp_reply(");
  await ui.shows("#breakpoints", "http.c:");
  await ui.page.locator("#place").clear();
  fetch(`${boardUrl}status.json`).catch(() => {});
  await ui.shows("#stack", "respond");
  await ui.enter("#new-watch", "exchange->request");
  await ui.page.locator("#new-watch").blur();
  await ui.refreshed();
  await ui.page.screenshot({ path: process.argv[2] });
} finally {
  await quit();
}
