import axe from 'axe-core'
import { see } from './window'

/** The rules whose verdict depends on the theme. */
const COLOR_RULES = ['color-contrast', 'link-in-text-block']

/**
 * What axe finds seriously wrong inside `scope`, in light and in dark. Every rule runs in the theme
 * that is showing, and the rules about colour run again in the other, which then stays.
 */
export async function violationsInBothThemes(page, scope) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  const html = page.locator('html')
  const first = await html.getAttribute('data-mantine-color-scheme')
  const second = first === 'dark' ? 'light' : 'dark'

  const found = await violationsIn(scope, first)
  await page.emulateMedia({ colorScheme: second })
  await see(html).toHaveAttribute('data-mantine-color-scheme', second)
  return [...found, ...(await violationsIn(scope, second, COLOR_RULES))]
}

async function violationsIn(scope, theme, runOnly) {
  const violations = await scope.evaluate(async (element, runOnly) => {
    // A colour that is still fading is not the one that a user reads.
    for (const animation of document.getAnimations())
      if (animation.effect.getTiming().iterations !== Infinity) animation.finish()
    return (await window.axe.run(element, { runOnly, resultTypes: ['violations'] })).violations
  }, runOnly)
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${theme}, ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)
}
