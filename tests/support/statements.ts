import { expect, vi } from 'vitest'
import { compile } from '../../src/main/platform/database/sql'
import { Transaction } from '../../src/main/platform/database/transaction'

/** What `work` returns, and every statement that desks in this process sent meanwhile. The inspector keeps only some. */
export async function statementsOf(work) {
  const spy = vi.spyOn(Transaction.prototype, 'send')
  try {
    const result = await work()
    expect(spy).toHaveBeenCalled()
    return { result, statements: spy.mock.calls.map(([piece]) => compile(piece)) }
  } finally {
    spy.mockRestore()
  }
}
