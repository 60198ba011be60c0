const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)]

/** What `work` returns, the statements that it ran, and how many rows of tables those read when they are run again. */
export async function measured(app, sql, work) {
  const statements = () => app.call('inspector.statements', { since: 0 })
  const last = (await statements()).at(-1)?.id ?? 0
  const result = await work()
  const own = (await statements()).filter(({ id, text }) => id > last && text.startsWith('select'))
  let read = 0
  for (const { runnable } of own) {
    const [{ Plan }] = JSON.parse(
      await sql.value(`explain (analyze, timing off, format json) ${runnable}`),
    )
    for (const node of nodesOf(Plan).filter((one) => one['Relation Name'])) {
      const removed =
        (node['Rows Removed by Filter'] ?? 0) + (node['Rows Removed by Index Recheck'] ?? 0)
      read += (node['Actual Rows'] + removed) * node['Actual Loops']
    }
  }
  return { result, read: Math.round(read), statements: own }
}
