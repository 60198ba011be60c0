import type { Source } from '../draft'
import type { Program } from '../ruby/program'
import { type Call, callsIn, isTrue, literalOf, type Ruby } from '../ruby/tree'

/** What config/application.rb and the initializers set. Production's word is the last. */
export class Settings {
  private readonly calls: (Call & Source)[]

  constructor({ files }: Program) {
    const order = [
      /^config\/application\.rb$/,
      /^config\/initializers\//,
      /^config\/environments\/production\.rb$/,
    ]
    this.calls = order.flatMap((pattern) =>
      [...files]
        .filter(([file]) => pattern.test(file))
        .flatMap(([file, nodes]) => callsIn(nodes).map((call) => ({ ...call, file }))),
    )
  }

  all(name: string, inFile = /./): (Call & Source)[] {
    return this.calls.filter((call) => call.name === name && inFile.test(call.file))
  }

  value(name: string, inFile?: RegExp): Ruby | undefined {
    return this.all(`${name}=`, inFile).at(-1)?.args[0]
  }

  get isParentRequired(): boolean {
    const given = this.value('belongs_to_required_by_default')
    if (given) return isTrue(given)
    // An application that asks for any defaults has at least those of Rails 5.
    return this.all('load_defaults').some(({ args }) => !(Number(literalOf(args[0])) < 5))
  }
}
