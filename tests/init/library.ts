/** A lending library in Rails, with an ActiveAdmin. */

export const SCHEMA = `
  create table ar_internal_metadata (key text primary key, value text);
  create table branches (id serial primary key, name varchar(40) not null unique, town text,
    holdings_count int not null default 0, updated_at timestamp);
  create table people (id serial primary key, type text, given text, family text, email text,
    badge text, password_digest text, branch_id int, closed boolean not null default false);
  create table holdings (id serial primary key, title text, isbn text, medium int not null default 0,
    shelf text, copies int, weight float8, price_cents int, deposit numeric(6, 2), rare boolean,
    note text, home_id int, withdrawn_at timestamp, acquired_on date);
  create table loans (id serial primary key, holding_id int not null references holdings,
    borrower_id int, stage text not null default 'asked', token text not null, due_at timestamp);
  create table remarks (id serial primary key, about_type text, about_id int, body text);
  create table fee_notices (id serial primary key, amount int, type int);
  create table "OldCards" (id serial primary key, secret text, removed_at timestamp);
  insert into branches (name, town) values ('North', 'Leeds'), ('South', null);
  insert into people (type, given, family) values ('Member', 'Ada', 'Byron'), ('Clerk', 'Bo', 'Li'),
    ('Child', 'Cy', 'Orr');
  insert into holdings (title, medium, shelf, copies, home_id) values
    ('Atlas', 0, 'A', 1, 1), ('Ballads', 1, 'B', 5, 2), ('Comets', 0, null, null, null);
  insert into loans (holding_id, token) values (1, 't')`

export const FILES = {
  'config/application.rb': `module Library
  class Application < Rails::Application
    config.load_defaults 7.1
  end
end`,
  'config/locales/all.yml': `en:
  activerecord:
    models:
      holding: { one: Item, other: Stock }
    attributes:
      holding: { isbn: Book number }
      holding/medium: { disc: CD or DVD }
  desk: "Front
desk"
de:
  activerecord:
    models:
      holding: { one: Medium, other: Bestand }
    attributes:
      holding: { shelf: Regal }`,
  'config/locales/broken.yml': 'en:\n  a: [\n',
  'app/models/application_record.rb': `class ApplicationRecord < ActiveRecord::Base
  primary_abstract_class
end`,
  'app/models/concerns/remarkable.rb': `module Remarkable
  extend ActiveSupport::Concern
  included do
    has_many :remarks, as: :about, dependent: :destroy
    after_commit :reindex
  end
end`,
  'app/models/branch.rb': `class Branch < ApplicationRecord
  include Remarkable
  has_many :holdings, foreign_key: :home_id, dependent: :nullify
  has_many :rarities, -> { where(rare: true) }, class_name: 'Holding', foreign_key: :home_id, dependent: :destroy
  has_one :newest, -> { order(id: :desc) }, class_name: 'Holding', foreign_key: :home_id, dependent: :destroy
  has_many :loans, through: :holdings
  validates :name, uniqueness: true, length: { maximum: 40 }
end`,
  'app/models/holding.rb': `class Holding < ApplicationRecord
  include Remarkable
  SHELVES = %w[A B C].freeze
  acts_as_paranoid column: :withdrawn_at
  enum :medium, { book: 0, disc: 1 }
  monetize :price_cents, with_currency: :eur
  belongs_to :home, class_name: 'Branch', optional: true, counter_cache: true, touch: true
  has_many :loans, dependent: :restrict_with_error

  validates :title, presence: true, length: { in: 2..80 }, uniqueness: { scope: :home, case_sensitive: false }
  validates :isbn, format: /\\A[\\dx-]+\\z/i, allow_nil: true
  validates :shelf, inclusion: { in: SHELVES }, allow_nil: true
  validates :copies, numericality: { greater_than: 0, only_integer: true }, allow_nil: true
  validates :deposit, numericality: { less_than: 50 }, allow_nil: true
  validates :weight, numericality: { greater_than: 0 }
  validates :note, presence: true, if: :disc?
  with_options on: :create do
    validates :acquired_on, presence: true
  end
  validates :note, length: { maximum: 5 }, unless: -> { Current.user.admin? }
  validate :isbn_checks_out
  before_save :tidy
  after_destroy { Notifier.call(key: 'TOPSECRET') }
  if ENV['STRICT']
    validates :isbn, presence: true
  end

  scope :off_a, -> { where.not(shelf: 'A') }
  scope :many, -> { book.or(where('copies >= ? AND shelf IS NOT NULL', 5)) }
  scope :northern, -> { joins(:home).where(branches: { town: 'Leeds' }) }
  scope :recent, -> { where(acquired_on: 2.weeks.ago..) }
  scope :unlent, -> { where.missing(:loans) }
  scope :on_shelf, ->(shelf) { where(shelf:) }
  scope :wanted, -> { joins(:loans).where(loans: { stage: 'asked' }) }
  scope :wanted_by_ada, -> { wanted.where(loans: { borrower_id: 1 }) }
  scope :odd, -> { where('copies % 2 = 1') }
  scope :priced, -> { where(note: '$user.login') }
  scope :first_ten, -> { limit(10) }
  scope :circular, -> { circular }
  scope :misfit, -> { where(copies: 'several') }
end`,
  'app/models/loan.rb': `class Loan < ApplicationRecord
  include AASM
  belongs_to :holding
  belongs_to :borrower, class_name: 'Member'
  aasm column: :stage do
    state :asked, initial: true
    state :out, :back, :lost
    event :hand_over do
      transitions from: :asked, to: :out
    end
    event :take_back, after: :thank do
      transitions from: %i[out lost], to: :back
    end
    event :write_off do
      transitions from: :out, to: :lost, guard: :overdue?
    end
    event :undo_step do
      transitions from: :out, to: :lost, if: :overdue?
      transitions from: %i[out back], to: :asked
    end
  end
end`,
  'app/models/person.rb': `class Person < ApplicationRecord
  default_scope { where(closed: false).order(:family) }
  has_secure_password
  validates :email, length: { maximum: 30 }
  %i[given family].each { |part| validates part, presence: true }
  def to_s = "#{family}, #{given}"
end`,
  'app/models/member.rb': `class Member < Person
  validates :email, presence: true
end
class Child < Member; end
class Clerk < Person; end`,
  'app/models/remark.rb': `class Remark < ApplicationRecord
  belongs_to :about, polymorphic: true, optional: true
end`,
  'app/models/fee.rb': `module Fee
  def self.table_name_prefix = 'fee_'
end`,
  'app/models/fee/notice.rb': `module Fee
  class Notice < ApplicationRecord
    validates_numericality_of :amount, greater_than_or_equal_to: 1
    scope :large, -> { where(amount: 100..) }
  end
  class Reminder < Notice
    before_create :count_up
    validates :amount, numericality: { less_than: 9 }
  end
end`,
  'app/models/card.rb': `File.write('ran.txt', 'ran')
class Card < ApplicationRecord
  self.table_name = 'OldCards'
  encrypts :secret
  def destroy = update(removed_at: Time.current)
end`,
  'app/models/ghost.rb': 'class Ghost < ApplicationRecord\nend',
  'app/models/broken.rb': 'class Broken < ApplicationRecord\n  def (\nend',
  'app/models/deep.rb': `X = ${'['.repeat(50_000)}${']'.repeat(50_000)}`,
  'app/admin/holdings.rb': `ActiveAdmin.register Holding do
  menu parent: I18n.t('desk'), priority: 2
  config.sort_order = 'title_asc'
  config.per_page = 5000
  scope :all
  scope :off_a
  scope :many, group: :size
  scope :northern
  scope('Discs') { |records| records.disc }
  scope :odd
  filter :title_cont
  filter :home_town
  filter :popularity
  index do
    selectable_column
    id_column
    column :title
    column('Town') { |holding| holding.home.town }
    column(:shelf) { |holding| shelf_map(holding) }
    column :price
    column :note if current_user.admin?
    actions
  end
  show do
    attributes_table :title, :medium
    panel 'Lending' do
      table_for holding.loans.order(:id) do
        column :stage
      end
    end
  end
  form do |f|
    f.inputs 'Basics' do
      f.input :title, hint: 'As on the spine'
      f.input :home_id
      f.input :note
      f.has_many :loans do |loan|
        loan.input :borrower
      end
    end
    f.actions
  end
  member_action :recall, method: :post do
    resource.recall!
  end
end`,
  'app/admin/others.rb': `ActiveAdmin.register Loan do
  menu parent: 'Front desk', priority: 1
  actions :all, except: :destroy
  permit_params :holding_id, :due_at
end
ActiveAdmin.register Branch do
  menu priority: 1, label: 'Sites'
end
ActiveAdmin.register_page 'Dashboard' do
end`,
}
