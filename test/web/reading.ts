// Reads a page as its user does.
import { expect } from 'vitest';

/** Waits for a page to settle on a value. */
export const soon = (read) => expect.poll(read, { timeout: 20_000 });

/** Operations, providers, diameter and sensitive operations. */
export const figures = (page) => page.locator('.figure .value:visible').allTextContents();
export const leaves = (page) => page.locator('.leaves code:visible').allTextContents();
export const focused = (page) => page.locator(':focus').innerText();

export const findings = (page) =>
  page
    .locator('.finding-head')
    .evaluateAll((heads) =>
      heads.map((head) => [...head.children].map((part) => part.textContent).join(' ')),
    );

export const overflow = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

/** The lowest WCAG contrast ratio of any text on the page, and whether the page is dark. */
export const colours = (page) =>
  page.evaluate(() => {
    const luminance = (colour) => {
      const [r, g, b] = colour.match(/[\d.]+/g).map((byte) => {
        const value = byte / 255;
        return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
      });
      return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    };
    const behind = (element) => {
      const { backgroundColor } = getComputedStyle(element);
      return backgroundColor === 'rgba(0, 0, 0, 0)'
        ? behind(element.parentElement)
        : luminance(backgroundColor);
    };
    const ratios = [...document.querySelectorAll('header *, main *')]
      .filter(({ childNodes }) => [...childNodes].some((node) => node instanceof Text))
      .map((element) => {
        const pair = [luminance(getComputedStyle(element).color), behind(element)];
        return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
      });
    return { contrast: Math.min(...ratios), dark: behind(document.body) < 0.5 };
  });

export const LISTING = `operation\tplane
Microsoft.Authorization/roleAssignments/read\tcontrol
Microsoft.Authorization/roleAssignments/write\tcontrol
Microsoft.KeyVault/vaults/secrets/getSecret/action\tdata
Microsoft.KeyVault/vaults/secrets/readMetadata/action\tdata
Microsoft.NetApp/netAppAccounts/volumeGroups/delete\tcontrol
Microsoft.Network/ipGroups/delete\tcontrol
microsoft.network/ipgroups/read\tcontrol
Microsoft.Network/register/action\tcontrol
Microsoft.Storage/storageAccounts/listKeys/action\tcontrol
${Array.from({ length: 40 }, (_, at) => `Microsoft.Web/type${at}/read\tcontrol`).join('\n')}
`;

export const MARKUP = '</script><img src=x onerror=alert(1)><b id=injected>';
