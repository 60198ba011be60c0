import { Button, Group, Select, Stack } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { operandKind, type Predicate, predicateSchema, type Rule, textsOf } from '@shared/condition'
import type { Resource } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { useResources } from '../app/resources'
import { OperandInput } from './OperandInput'
import { IN_POPOVER, PathPicker } from './PathPicker'
import { IS_SET, predicateWords, type Subject, subjectOf } from './subject'
import { t } from '@shared/language'

interface Props {
  resource: Resource
  rule?: Rule
  onApply: (rule: Rule) => void
}

export function RuleEditor({ resource, rule, onApply }: Props): ReactNode {
  const resources = useResources()
  const [path, setPath] = useState(rule?.path ?? '')
  const [test, setTest] = useState<string | null>(
    rule?.operand === false ? IS_SET : (rule?.predicate ?? null),
  )
  const [texts, setTexts] = useState(textsOf(rule?.operand ?? []))
  const [error, setError] = useState<string>()

  const subject = subjectOf(resources, resource, path)
  const predicate =
    test === IS_SET
      ? 'null'
      : (predicateSchema.safeParse(test).data ?? subject?.predicates[0] ?? 'eq')

  function apply(): void {
    if (!subject) return
    const kind = operandKind(predicate)
    const used = kind === 'text' ? texts.slice(0, 1) : texts
    const problem = kind === 'flag' ? undefined : problemWith(subject, predicate, used)
    setError(problem)
    if (!problem)
      onApply({
        path,
        predicate,
        operand: kind === 'flag' ? test !== IS_SET : kind === 'list' ? used : (used[0] ?? ''),
      })
  }

  return (
    <Stack
      component="form"
      gap="xs"
      onSubmit={(event) => {
        event.preventDefault()
        apply()
      }}
    >
      <PathPicker
        resource={resource}
        path={path}
        subject={subject}
        onChange={(next) => {
          setPath(next)
          setTest(null)
          setTexts([])
          setError(undefined)
        }}
      />
      {subject && (
        <>
          <Select
            aria-label={t('Test')}
            data={testsOf(subject)}
            allowDeselect={false}
            maxDropdownHeight={360}
            comboboxProps={IN_POPOVER}
            value={test ?? predicate}
            onChange={setTest}
          />
          <OperandInput
            key={path}
            subject={subject}
            predicate={predicate}
            texts={texts}
            error={error}
            onChange={setTexts}
          />
        </>
      )}
      <Group justify="flex-end">
        <Button type="submit" disabled={!subject}>
          {t('Apply')}
        </Button>
      </Group>
    </Stack>
  )
}

function testsOf(subject: Subject): { value: string; label: string }[] {
  return subject.predicates.flatMap((value) => [
    ...(value === 'null' ? [{ value: IS_SET, label: IS_SET }] : []),
    { value, label: predicateWords(subject, value) },
  ])
}

function problemWith(subject: Subject, predicate: Predicate, texts: string[]): string | undefined {
  if (texts.length === 0) return t('Give a value.')
  if (subject.kind === 'record' || /cont|start|end/.test(predicate)) return undefined
  const problem = texts.map((text) => formatProblem(subject.field, text)).find(Boolean)
  return problem && `${subject.field.label} ${problem}.`
}
