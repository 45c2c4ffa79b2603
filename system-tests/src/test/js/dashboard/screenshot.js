/** Takes the picture in the documentation: the web demo at a breakpoint, with a button held. */
import { openDemo } from "./session.js";

const { page, boardUrl, shows, type, close } = await openDemo();
try {
  await page.emulateMedia({ colorScheme: "dark" });
  await shows("#terminal-uart0", "serving HTTP");
  await (await fetch(`${boardUrl}status.json`)).json();
  await type("hello, board\n");
  await page.locator("#place").fill("on_button");
  await page.keyboard.press("Enter");
  await page.locator("#source .row", { hasText: "irq_external_clear(IRQ_GPIO)" }).locator(".gutter").click();
  await shows("#breakpoints", "main.c:");
  await page.locator("#place").clear();
  await page.getByRole("button", { name: "button0" }).hover();
  await page.mouse.down();
  await shows("#stack", "on_button");
  await page.screenshot({ path: process.argv[2] });
} finally {
  await close();
}
