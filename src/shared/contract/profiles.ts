import { z } from 'zod'
import { addressSchema, environmentSchema, type ListedProfile, profileSchema } from '../profile'
import { imageHostSchema, serviceNameSchema } from '../service'
import { name, nothing, password, type PasswordKept } from './parts'
import { type Procedures, returns } from './procedure'

const address = z.string().max(2000)

/** A service as the profile's form has it. One that `was` there keeps its address and its secret unless they are given. */
const editedService = z.object({
  name: z.string().max(100),
  was: serviceNameSchema.optional(),
  url: address.optional(),
  secret: password.optional(),
})
export type EditedService = z.infer<typeof editedService>

export const PROFILES_PROCEDURES = {
  'profiles.list': {
    input: nothing,
    output: returns<ListedProfile[]>(),
    permission: 'anyone',
    caching: 'untilRefetch',
    isUnbound: true,
  },
  'profiles.save': {
    input: z.object({
      profile: profileSchema,
      /** The name of the profile being edited. */
      replaces: name.optional(),
      password: password.optional(),
      /** Left out, these two stay as they are. */
      services: z.array(editedService).max(50).optional(),
      imageHosts: z.array(z.string().max(1000)).max(100).optional(),
    }),
    output: returns<PasswordKept>(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  'profiles.remove': {
    input: z.object({ name, mustExist: z.boolean().optional() }),
    output: returns(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  'profiles.test': {
    input: z.object({ address: addressSchema, password: password.optional() }),
    output: returns<{ serverVersion: string; encrypted: boolean }>(),
    permission: 'anyone',
    caching: 'never',
    isUnbound: true,
  },
  /** From a URL, or else from a file that holds one profile. */
  'profiles.add': {
    input: z.object({
      name: z.string(),
      from: z.union([z.object({ url: z.string() }), z.object({ file: z.string() })]),
      environment: environmentSchema.optional(),
      readOnly: z.boolean().optional(),
      workspace: z.string().optional(),
      services: z.array(z.tuple([z.string(), address])).optional(),
      imageHosts: z.array(imageHostSchema).optional(),
    }),
    output: returns<PasswordKept>(),
    permission: 'anyone',
    caching: 'never',
    isLocal: true,
  },
  /** Adds, changes or removes one service. A managed profile's can only be given its secret. */
  'profiles.setService': {
    input: z.object({
      profile: name,
      name: serviceNameSchema,
      url: address.optional(),
      secret: password.optional(),
      sendsAccessToken: z.boolean().optional(),
      remove: z.boolean().optional(),
    }),
    output: returns<PasswordKept>(),
    permission: 'anyone',
    caching: 'never',
    isLocal: true,
  },
  /** Opens it if it can, and says how far it got. */
  'profiles.try': {
    input: z.object({ name }),
    output: returns<string>(),
    permission: 'anyone',
    caching: 'never',
    isLocal: true,
  },
} satisfies Procedures
