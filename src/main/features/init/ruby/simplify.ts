import * as prism from '@ruby/prism/src/nodes.js'
import type { Block, Ruby } from './tree'

/** Turns Prism's tree into ours. */

type Node = prism.Node

export function statementsOf(node: Node | null): Ruby[] {
  if (!node) return []
  if (node instanceof prism.StatementsNode) return node.body.flatMap(statementsOf)
  if (node instanceof prism.BeginNode) return statementsOf(node.statements)
  if (node instanceof prism.SingletonClassNode)
    return statementsOf(node.body).flatMap((inner) =>
      inner.kind === 'method' ? { ...inner, isStatic: true } : [],
    )
  return [simplify(node)]
}

function simplify(node: Node): Ruby {
  const line = node.location.startLine()
  return (
    literal(node, line) ?? name(node, line) ?? structure(node, line) ?? { kind: 'unread', line }
  )
}

function literal(node: Node, line: number): Ruby | undefined {
  if (node instanceof prism.StringNode || node instanceof prism.SymbolNode)
    return {
      kind: 'text',
      line,
      value: node.unescaped.value,
      isSymbol: node instanceof prism.SymbolNode,
    }
  if (node instanceof prism.IntegerNode || node instanceof prism.FloatNode) {
    const value = Number(node.value)
    return Math.abs(value) < 1e15 ? { kind: 'number', line, value } : undefined
  }
  if (node instanceof prism.TrueNode || node instanceof prism.FalseNode)
    return { kind: 'boolean', line, value: node instanceof prism.TrueNode }
  if (node instanceof prism.NilNode) return { kind: 'nil', line }
  if (node instanceof prism.ArrayNode)
    return { kind: 'list', line, items: node.elements.map(simplify) }
  if (node instanceof prism.SplatNode && node.expression)
    return { kind: 'splat', line, value: simplify(node.expression) }
  if (node instanceof prism.HashNode || node instanceof prism.KeywordHashNode)
    return {
      kind: 'hash',
      line,
      entries: node.elements.map((entry) =>
        entry instanceof prism.AssocNode
          ? [simplify(entry.key), simplify(entry.value)]
          : [simplify(entry), simplify(entry)],
      ),
    }
  if (node instanceof prism.RangeNode) {
    const [from, to] = [node.left, node.right].map((end) =>
      end && !(end instanceof prism.NilNode) ? simplify(end) : undefined,
    )
    return { kind: 'range', line, from, to, isExclusive: node.isExcludeEnd() }
  }
  if (node instanceof prism.RegularExpressionNode) {
    const flags = node.closingLoc.slice().slice(1)
    return { kind: 'regexp', line, source: node.contentLoc.slice(), flags }
  }
  if (node instanceof prism.InterpolatedStringNode || node instanceof prism.InterpolatedSymbolNode)
    return { kind: 'template', line, items: node.parts.map(simplify) }
  return undefined
}

function name(node: Node, line: number): Ruby | undefined {
  if (node instanceof prism.SelfNode) return { kind: 'self', line }
  if (node instanceof prism.LocalVariableReadNode)
    return { kind: 'variable', line, name: node.name }
  if (node instanceof prism.ItLocalVariableReadNode) return { kind: 'variable', line, name: 'it' }
  if (node instanceof prism.ConstantReadNode || node instanceof prism.ConstantPathNode)
    return { kind: 'constant', line, name: node.location.slice() }
  if (node instanceof prism.ConstantWriteNode)
    return { kind: 'assignment', line, name: node.name, value: simplify(node.value) }
  return undefined
}

function structure(node: Node, line: number): Ruby | undefined {
  if (node instanceof prism.CallNode) return call(node, line)
  if (node instanceof prism.LambdaNode) return blockOf(node)
  if (node instanceof prism.ImplicitNode) return simplify(node.value)
  if (node instanceof prism.ParenthesesNode || node instanceof prism.EmbeddedStatementsNode) {
    const [only, other] = statementsOf('body' in node ? node.body : node.statements)
    return other ? undefined : only
  }
  if (node instanceof prism.CallOperatorWriteNode && node.binaryOperator === '+' && node.receiver) {
    const receiver = simplify(node.receiver)
    return { kind: 'call', line, receiver, name: node.writeName, args: [simplify(node.value)] }
  }
  if (node instanceof prism.DefNode) {
    const isStatic = node.receiver !== null
    return { kind: 'method', line, name: node.name, isStatic, block: blockOf(node) }
  }
  if (node instanceof prism.ClassNode || node instanceof prism.ModuleNode) {
    const parent = node instanceof prism.ClassNode ? node.superclass : null
    return {
      kind: 'class',
      line,
      name: node.constantPath.location.slice(),
      isModule: node instanceof prism.ModuleNode,
      parent: parent ? simplify(parent) : undefined,
      body: statementsOf(node.body),
    }
  }
  const arms = armsOf(node)
  return arms && { kind: 'branch', line, body: arms }
}

function armsOf(node: Node | null): Ruby[] | undefined {
  const join = (statements: Node | null, ...rest: (Node | null)[]): Ruby[] => [
    ...statementsOf(statements),
    ...rest.flatMap((arm) => armsOf(arm) ?? []),
  ]
  if (node instanceof prism.IfNode) return join(node.statements, node.subsequent)
  if (node instanceof prism.UnlessNode) return join(node.statements, node.elseClause)
  if (node instanceof prism.CaseNode) return join(null, ...node.conditions, node.elseClause)
  if (node instanceof prism.ElseNode || node instanceof prism.WhenNode) return join(node.statements)
  return undefined
}

function call(node: prism.CallNode, line: number): Ruby {
  const receiver = node.receiver ? simplify(node.receiver) : undefined
  const args = node.arguments_?.arguments_.map(simplify) ?? []
  const block = node.block ? passedBlock(node.block) : undefined
  if (node.name === 'freeze' && receiver) return receiver
  const isProc = receiver
    ? receiver.kind === 'constant' && receiver.name === 'Proc'
    : /^(lambda|proc)$/.test(node.name)
  return isProc && block ? block : { kind: 'call', line, receiver, name: node.name, args, block }
}

function passedBlock(node: Node): Block {
  if (node instanceof prism.BlockNode) return blockOf(node)
  const line = node.location.startLine()
  const given = node instanceof prism.BlockArgumentNode ? node.expression : null
  const receiver: Ruby = { kind: 'variable', line, name: 'it' }
  const only: Ruby =
    given instanceof prism.SymbolNode
      ? { kind: 'call', line, receiver, name: given.unescaped.value, args: [] }
      : { kind: 'unread', line }
  return { kind: 'block', line, parameters: ['it'], body: [only] }
}

function blockOf(node: prism.BlockNode | prism.LambdaNode | prism.DefNode): Block {
  const line = node.location.startLine()
  return {
    kind: 'block',
    line,
    parameters: namesOf(node.parameters),
    body: statementsOf(node.body),
  }
}

/** A parameter that is optional, or takes many values, is `*`. */
function namesOf(node: Node | null): string[] {
  if (node instanceof prism.BlockParametersNode) return namesOf(node.parameters)
  if (node instanceof prism.ItParametersNode) return ['it']
  if (node instanceof prism.NumberedParametersNode) return ['_1']
  if (!(node instanceof prism.ParametersNode)) return []
  return node
    .compactChildNodes()
    .map((one) => (one instanceof prism.RequiredParameterNode ? one.name : '*'))
}
