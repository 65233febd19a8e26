"""The catalogue of result codes.

Stored verdicts refer to a cause by its name, so a released name is never changed or removed.
A text has no semicolon, which joins texts in an answer, and is short, since an answer gives
all of a line's texts 255 characters.
"""

from enum import Enum


class Cause(Enum):
    """A result code with its Russian text, which answers carry, and its English one."""

    def __init__(self, code: int, russian: str, english: str) -> None:
        self.code = code
        self.russian = russian
        self.english = english

    # fmt: off

    # Codes and words fixed by the protocol.
    CLIENT_NOT_FOUND = (102, "Основной клиент для переноса не найден", "no client has this short code")
    SECOND_CLIENT_NOT_FOUND = (103, "Дополнительный клиент для переноса не найден", "reserved: never given")
    WRONG_SUBACCOUNT = (999, "Субсчет указан неверно", "not an open sub-account of this participant")
    TCA_HAS_POSITIONS = (999, "на ТКС учитываются позиции", "the TCA has open positions")
    ACCOUNT_NOT_FOUND = (999, "Счет для вывода не зарегистрирован", "the withdrawal account is not registered")

    # The file as a whole.
    EMPTY_FILE = (110, "Файл пуст", "The file is empty")
    FILE_TOO_LARGE = (111, "Файл больше {limit} МБ", "The file is larger than {limit} MB")
    NOT_TEXT = (112, "Файл не текстовый ({format}): сохраните его как текст с табуляцией", "The file is not text ({format}): save it as tab-separated text")
    BROKEN_ENCODING = (113, "Строка {line}: текст поврежден или в нем смешаны кодировки", "Line {line}: the text is damaged or mixes encodings")
    LINE_TOO_LONG = (114, "Строка {line} длиннее {limit} символов", "Line {line} is longer than {limit} characters")
    NO_HEADER = (115, "В первых {limit} строках нет заголовка: дата, номер, отправитель, получатель, тип и число строк через табуляцию", "No header in the first {limit} lines: date, number, sender, recipient, type and count, separated by tabs")
    UNKNOWN_DOCUMENT_TYPE = (116, "Строка {line}, поле 5: неизвестный тип документа {value}", "Line {line}, field 5: unknown document type {value}")
    BROKEN_WORKBOOK = (117, "Файл не читается как книга XLSX", "The file cannot be read as an XLSX workbook")
    UNPACKED_TOO_LARGE = (118, "Распакованная книга больше {limit} МБ", "The unpacked workbook is larger than {limit} MB")
    BAD_XML = (119, "Строка {line}: XML поврежден", "Line {line}: the XML is malformed")
    XML_WITH_DTD = (120, "XML с DTD не принимается", "XML with a DTD is not accepted")
    XML_TOO_DEEP = (121, "Вложенность XML больше {limit} уровней", "The XML is nested deeper than {limit} levels")
    XML_TOO_LARGE = (122, "В XML больше {limit} элементов", "The XML has more than {limit} elements")

    # A message's header.
    BAD_MESSAGE_NUMBER = (130, "номер - до 12 латинских букв и цифр без пробелов", "a number is up to 12 Latin letters and digits, with no spaces")
    WRONG_SENDER = (131, "отправителем должен быть указан {expected}", "the sender must be {expected}")
    WRONG_RECIPIENT = (132, "получателем должен быть указан {expected}", "the recipient must be {expected}")
    BAD_COUNT = (133, "число строк должно быть целым числом", "the count must be a whole number")
    COUNT_DIFFERS = (134, "указано строк: {stated}, а в сообщении: {found}", "the header counts {stated} lines, the message has {found}")
    TOO_MANY_LINES = (135, "допускается не более {limit} строк", "at most {limit} lines are allowed")
    NUMBER_USED = (136, "номер уже использован для этого типа документа и даты", "this number is already used for this document type and date")
    NOT_ADMITTED = (137, "участник не допущен к клиринговому обслуживанию", "the participant is not admitted to clearing")

    # The form of any field.
    REQUIRED = (200, "обязательное поле не заполнено", "this field is required")
    TOO_LONG = (201, "длиннее {limit} символов", "longer than {limit} characters")
    NOT_IN_CP1251 = (202, "символа {character} нет в кодировке Windows-1251", "the character {character} is not in Windows-1251")
    CONTROL_CHARACTER = (203, "перевод строки или управляющий символ {character} в значении", "a line break or the control character {character} inside the value")
    SURPLUS_FIELD = (204, "лишнее поле, в строке их должно быть {limit}", "a surplus field: a line has {limit}")
    NOT_IN_VOCABULARY = (205, "допустимые значения: {allowed}", "must be one of: {allowed}")
    BAD_DATE = (206, "нужна существующая дата вида ДД.ММ.ГГ", "must be a real date such as DD.MM.YY")
    BAD_DIGITS = (207, "нужно ровно {length} цифр", "must be exactly {length} digits")
    LOST_ZEROS = (208, "нужно цифр: {length}, вероятно, Excel удалил ведущие нули", "must be {length} digits: a spreadsheet probably dropped leading zeros")
    EXPONENT = (209, "вероятно, Excel заменил значение числом вида 1,2E+10", "a spreadsheet probably turned the value into a number like 1.2E+10")
    BAD_INN = (210, "ИНН состоит из 10 цифр", "an INN has 10 digits")
    INN_CHECK_DIGIT = (211, "неверная контрольная цифра ИНН {value}", "the INN {value} has a wrong check digit")
    BAD_SHORT_CODE = (212, "краткий код - до 12 латинских букв, цифр и знаков _", "a short code is up to 12 Latin letters, digits and _")
    BAD_CODE = (213, "код - до {limit} латинских букв, цифр и знаков + - _", "a code is up to {limit} Latin letters, digits and + - _")
    BAD_AMOUNT = (214, "сумма указывается без знака, в виде 1500.00", "an amount is written like 1500.00, with no sign")
    AMOUNT_TOO_LARGE = (215, "в сумме больше 15 цифр до точки", "an amount has at most 15 digits before the point")
    AMOUNT_WITHOUT_DECIMALS = (216, "в файле с запятыми сумме нужны копейки: они могли уйти в следующее поле", "in a comma-separated file an amount needs its decimals: they may have slipped into the next field")
    ZERO_AMOUNT = (217, "сумма должна быть больше нуля", "the amount must be above zero")
    NOT_WHOLE = (218, "количество должно быть целым", "the quantity must be whole")
    NOT_LATIN = (219, "допускается только латиница", "only Latin characters are allowed")
    BAD_SWIFT = (220, "SWIFT-код состоит из 8 или 11 латинских букв и цифр", "a SWIFT code has 8 or 11 Latin letters and digits")
    BAD_ISIN = (221, "ISIN - это 2 буквы, 9 букв или цифр и цифра", "an ISIN is 2 letters, 9 letters or digits, and a digit")
    ISIN_CHECK_DIGIT = (222, "неверная контрольная цифра ISIN", "the ISIN has a wrong check digit")
    ACCOUNT_KEY = (223, "контрольный ключ счета не соответствует БИК", "the account's key does not suit the BIK")
    BAD_PAYEE_INN = (224, "ИНН получателя состоит из 5-12 цифр", "the payee's INN has 5 to 12 digits")
    BAD_FOREIGN_ACCOUNT = (225, "счет - до 34 латинских букв, цифр, пробелов и знаков - . /", "an account is up to 34 Latin letters, digits, spaces and - . /")

    # Clients: form.
    UNKNOWN_CLIENT_TYPE = (300, "неизвестный тип клиента", "unknown client type")
    BAD_PASSPORT = (301, "паспорт указывается в виде NN NN NNNNNN", "a passport is written NN NN NNNNNN")
    BAD_BIRTH_CERTIFICATE = (302, "свидетельство о рождении: 1-6 латинских букв, 2 русские, 6 цифр через пробел", "a birth certificate is 1-6 Latin letters, 2 Cyrillic ones and 6 digits, with spaces between")
    REPRESENTATIVE_REQUIRED = (303, "после / нужен паспорт законного представителя", "the legal representative's passport must follow after /")
    BAD_REPRESENTATIVE = (304, "представитель: паспорт NN NN NNNNNN или документ/код страны", "a representative is a passport NN NN NNNNNN, or document/country")
    BAD_DOCUMENT = (305, "нужны реквизиты документа, до {limit} символов", "an identity document of up to {limit} characters is needed")
    BAD_FOREIGN_CODE = (306, "иностранный код: 000 и латиница или цифры, всего до {limit} символов", "a foreign code is 000 and Latin letters or digits, up to {limit} characters in all")
    FOREIGN_CODE_LOST_ZEROS = (307, "код должен начинаться с 000, вероятно, Excel удалил нули", "the code must begin with 000: a spreadsheet probably dropped the zeros")
    BAD_INTERMEDIARY = (308, "посредник: ИНН или код на 000 до {limit} символов", "an intermediary is an INN, or a code of up to {limit} characters that begins with 000")
    BAD_FOREIGN_BROKER = (309, "брокер: ИНН или 000 и до 17 заглавных латинских букв, цифр, _", "a foreign broker is an INN, or 000 and up to 17 Latin capitals, digits and _")
    BAD_FOUNDER_TYPE = (310, "тип учредителя: 0L, 1, 3, 4, 6, 7 или 7A", "a founder's type is 0L, 1, 3, 4, 6, 7 or 7A")
    BAD_FUND = (311, "нужен ИНН фонда или номер правил вида NNNN-NNNNNNNN", "the fund's INN, or its rules' number NNNN-NNNNNNNN, is needed")
    BAD_BANK_FUND = (312, "код ОФБУ - БИК и номер от 00001 до 99999, всего 14 цифр", "a bank fund's code is a BIK and a number from 00001 to 99999, 14 digits in all")
    WRONG_FUND_LETTER = (313, "для этого типа вид средств обозначается буквой {expected}", "this type marks its assets with the letter {expected}")
    BAD_PORTFOLIO = (314, "после / нужен код портфеля, до 20 символов", "a portfolio code of up to 20 characters must follow after /")
    CHAIN_NOT_CLOSED = (315, "посредники отделяются от клиента знаком |", "a | must part the intermediaries from the client")
    SURPLUS_IDENTITY = (316, "лишняя часть после / или | для этого типа клиента", "a part after / or | that this client type does not have")
    COUNTRY_REQUIRED = (320, "не указан код страны", "the country code is missing")
    UNKNOWN_COUNTRY = (321, "такого кода страны нет в ОКСМ", "not a code of the Russian country classifier")
    RUSSIA_IS_NOT_FOREIGN = (322, "643 (Россия) не может быть страной иностранного лица", "643 (Russia) is no foreign country")
    STATELESS_ONLY = (323, "код 000 - только для лиц без гражданства", "000 is for the stateless only")
    STATELESS_NEEDS_ZEROS = (324, "для лица без гражданства указывается код 000", "a stateless person takes the code 000")
    ORGANISATIONS_ONLY = (325, "код 998 - только для международных организаций", "998 is for international organisations only")
    COUNTRY_NOT_ALLOWED = (326, "для этого типа клиента страна не указывается", "this client type takes no country")
    COUNTRY_PLACES = (327, "нужно по месту на каждого посредника через /, всего {count}", "one place for each intermediary is needed, joined by /: {count} in all")
    COUNTRY_BAR = (328, "знак | и страна управляющего указываются для типа 40, и только для него", "type 40, and no other, adds | and the manager's country")
    BAD_MASK = (330, "маска - число вида 0x00A или десятичное", "a mask is a number like 0x00A, or a decimal one")
    UNKNOWN_MASK_BITS = (331, "неизвестные биты маски: {bits}", "unknown bits in the mask: {bits}")
    MASK_ON_QUALIFIED = (332, "квалифицированному инвестору маска не указывается", "a qualified investor takes no restrictions")
    BAD_MARK = (333, "допустим только прочерк или «{expected}»", "only a dash or «{expected}» is allowed")
    IIS_NEEDS_INDIVIDUAL = (334, "ИИС может быть только у физического лица", "only an individual can have an IIS")
    FILLED_ON_DELETE = (335, "при удалении не заполняется", "must be empty on a deletion")

    # Clients: against the registry.
    SHORT_CODE_TAKEN = (350, "краткий код {value} уже зарегистрирован", "the short code {value} is already registered")
    SHORT_CODE_UNKNOWN = (351, "клиент с таким кратким кодом не зарегистрирован", "no client is registered under this short code")
    INTERMEDIARY_UNKNOWN = (352, "посредник {value} не зарегистрирован", "the intermediary {value} is not registered")
    INTERMEDIARY_IS_PARTICIPANT = (353, "посредником не может быть сам участник", "the participant cannot be its own intermediary")
    INTERMEDIARY_IN_USE = (354, "это последний код посредника {value}, у которого есть клиенты", "this is the last short code of the intermediary {value}, which has clients")
    INTERMEDIARY_IS_RUSSIAN = (355, "посредник {value} - российский, его место оставляется пустым", "the intermediary {value} is Russian, so its place stays empty")
    INTERMEDIARY_IS_FOREIGN = (356, "для иностранного посредника {value} нужен код страны", "the foreign intermediary {value} needs its country")
    SHORT_CODE_ON_TCA = (357, "краткий код {value} указан в ТКС {tca}", "the TCA {tca} names the short code {value}")
    SHORT_CODE_ON_ORDER = (358, "краткий код {value} указан в неисполненном поручении {order}", "the open order {order} names the short code {value}")

    # TCAs.
    TCA_TAKEN = (400, "ТКС с таким кодом уже зарегистрирован", "a TCA with this code is already registered")
    TCA_UNKNOWN = (401, "ТКС не зарегистрирован", "no such TCA is registered")
    NOT_THE_SENDER = (402, "должен быть указан код отправителя, {expected}", "must be the sender's code, {expected}")
    TYPE_NOT_FOR_BANKS = (403, "тип p - только для некредитных организаций", "type p is for non-credit organisations only")
    TYPE_FOR_BANKS = (404, "тип b - только для кредитных организаций", "type b is for credit organisations only")
    SEGREGATED_NEEDS_CLIENT = (405, "для ТКС обособленного клиента нужен код клиента", "a segregated client's TCA must name a client")
    SEGREGATED_KEEPS_CLIENT = (406, "клиента обособленного ТКС нельзя сменить или убрать", "a segregated client's TCA keeps its client")
    ONLY_FEE_TCA = (407, "это единственный ТКС для уплаты сборов", "this is the only TCA that pays the monthly fees")
    TCA_PAYS_FOR_ANOTHER = (408, "с этого ТКС уплачивается комиссия по ТКС {tca}", "the TCA {tca} pays its commission from this one")
    FIXED_AT_REGISTRATION = (409, "после регистрации не изменяется", "cannot be changed after registration")
    TCA_HAS_MONEY = (410, "на ТКС учитываются денежные средства", "the TCA holds money")

    # Participants and sub-accounts.
    PARTICIPANT_UNKNOWN = (500, "участник не зарегистрирован", "no such participant is registered")
    VALUE_TAKEN = (501, "это значение уже есть у другой записи ({holder})", "another record has this value ({holder})")
    SUBACCOUNT_ON_TCA = (502, "субсчет указан в ТКС {tca}", "the TCA {tca} names this sub-account")
    TOO_MANY_CODES = (503, "допускается не более {limit} кодов", "at most {limit} codes are allowed")
    INN_IS_INTERMEDIARY = (504, "клиенты участника называют этот ИНН своим посредником", "the participant's clients name this INN as their intermediary")

    # Tables and forms.
    NO_COLUMN_NAMES = (550, "В первых {limit} строках нет названий столбцов: {names}", "No column names in the first {limit} lines: {names}")
    COLUMN_MISSING = (551, "нет такого столбца", "this column is missing")
    COLUMN_TWICE = (552, "столбец указан дважды", "this column stands twice")
    ROW_TWICE = (553, "та же запись с другими данными есть в строке {line}", "line {line} gives the same record with other values")
    OVERLAPS_EARLIER = (554, "до {day} под этим кодом действовала другая запись", "another record was in force under this code until {day}")
    CHANGED_MEANWHILE = (555, "Запись только что изменил кто-то другой: откройте ее заново", "Somebody else has just changed this record: open it anew")

    # Withdrawal accounts, limits and external identifiers.
    ACCOUNT_TAKEN = (600, "такой счет уже зарегистрирован", "this account is already registered")
    PAYEE_REQUIRED = (601, "нужно наименование получателя или его SWIFT-код", "the payee's name or its SWIFT code is needed")
    CORRESPONDENT_REQUIRED = (602, "обязательно, если банк получателя не MICURUMM", "required unless the payee's bank is MICURUMM")
    ADDRESS_REQUIRED = (603, "некредитная организация без SWIFT-кода указывает адрес", "a non-credit organisation without a SWIFT code must give the address")
    NOT_FOR_CURRENCY = (604, "для счета в этой валюте не заполняется", "an account in this currency does not have this")
    LINK_TO_DEFAULT = (605, "ТКС не может быть привязан к счету DEFAULT", "a TCA cannot be linked to a DEFAULT account")
    LINK_EXISTS = (606, "счет уже привязан к этому ТКС", "the account is already linked to this TCA")
    LINK_UNKNOWN = (607, "счет не привязан к этому ТКС", "the account is not linked to this TCA")
    ACCOUNT_ON_ORDER = (608, "по счету есть неисполненное поручение {order}", "the open order {order} pays to this account")
    IDENTIFIER_EXISTS = (610, "идентификатор уже зарегистрирован", "this identifier is already registered")
    IDENTIFIER_UNKNOWN = (611, "такой идентификатор не зарегистрирован", "no such identifier is registered")

    # Money and orders.
    NOT_ENOUGH_MONEY = (620, "недостаточно свободных средств, доступно {free}", "not enough free money: {free} is free")
    TOO_MUCH_MONEY = (621, "средства участника в этой валюте превысили бы 16 цифр", "the participant's money in this currency would pass 16 digits")
    ACCOUNT_CURRENCY = (622, "счет открыт в другой валюте, {expected}", "the account is in another currency, {expected}")
    REFERENCE_USED = (623, "идентификатор уже использован", "this identifier is already used")
    NOT_THE_SEGREGATED_CLIENT = (624, "ТКС обособлен для другого клиента", "the TCA is segregated for another client")
    SAME_TCA = (625, "перевод в пределах одного ТКС требует двух разных клиентов", "a transfer within one TCA needs two different clients")
    ORDER_UNKNOWN = (626, "поручение на вывод с таким номером не найдено", "no withdrawal has this number")
    ORDER_DIFFERS = (627, "не совпадает с поручением", "differs from the order")
    ORDER_SENT = (628, "платеж уже отправлен в банк", "the payment has already gone to the bank")
    ORDER_CLOSED = (629, "поручение уже исполнено или отменено", "the order is already executed or called off")

    # Steps that staff take.
    SAME_PERSON = (640, "Это должен подтвердить другой сотрудник", "Another person must confirm this")
    ORDER_APPROVED = (641, "Поручение уже одобрено", "The order is already approved")
    ORDER_NOT_APPROVED = (642, "Поручение еще не одобрено двумя сотрудниками", "Two people have not approved the order yet")
    ORDER_NOT_SENT = (643, "Поручение не отправлено в банк", "The order has not gone to the bank")
    RETURN_NEEDS_PAYMENT = (644, "Исполненное поручение возвращается только по входящему платежу из выписки", "An executed order is returned only by an incoming payment on a statement")
    PAYMENT_SETTLED = (645, "Платеж уже разобран", "The payment has already been dealt with")
    PAYMENT_DIFFERS = (646, "Сумма или валюта платежа не подходит к поручению", "The payment's amount or currency does not suit the order")
    ALREADY_DECIDED = (647, "Решение уже принято", "This has already been decided")
    ALREADY_PROPOSED = (648, "Такая же операция уже ждет подтверждения", "The same operation already awaits confirmation")
    NOT_REVERSIBLE = (649, "Эта проводка уже сторнирована или сделана по поручению", "This entry is already reversed, or belongs to an order")
    NO_HOUSE_ACCOUNT = (650, "Не указан счет клирингового центра в {currency}", "The house's own account in {currency} is not set up")
    ORDER_NOT_EXECUTED = (651, "Поручение не исполнено или уже возвращено", "The order is not executed, or is already returned")
    MAY_BE_PAID = (652, "Поручение могло быть оплачено: сначала разберите платеж {value}", "The order may have been paid: deal with payment {value} first")
    MAY_PAY_ORDER = (653, "Платеж подходит к поручению {order}: свяжите его с поручением", "The payment suits order {order}: tie it to the order instead")

    # Bank statements and the BIK directory.
    NOT_A_STATEMENT = (660, "Это не выписка 1CClientBankExchange, MT940 или camt.053", "This is no 1CClientBankExchange, MT940 or camt.053 statement")
    STATEMENT_AMOUNT = (661, "Строка {line}: сумма «{value}» не читается", "Line {line}: the amount «{value}» cannot be read")
    STATEMENT_DATE = (662, "Строка {line}: дата «{value}» не читается", "Line {line}: the date «{value}» cannot be read")
    STATEMENT_LACKS = (663, "Строка {line}: не хватает {value}", "Line {line}: {value} is missing")
    STATEMENT_DIRECTION = (664, "Строка {line}: неясно, списание это или зачисление и по какому счету", "Line {line}: it is unclear whether this is in or out, and on which account")
    STATEMENT_TWICE = (665, "Строка {line}: {value} указано дважды", "Line {line}: {value} stands twice")
    OWN_PAYMENT_FILE = (666, "Это платежные поручения для банка, а не выписка", "This is a file of payment orders for the bank, not a statement")
    NOT_A_DIRECTORY = (670, "Это не полный справочник ED807", "This is not a full ED807 directory")
    BAD_DIRECTORY_ENTRY = (671, "Строка {line}: в записи справочника неверен или повторен БИК либо неверен счет", "Line {line}: a directory entry has a wrong or repeated BIK, or a wrong account")

    # Warnings. They refuse nothing and never reach an answer file.
    NAME_PREFIX = (900, "Имя файла должно начинаться с {expected}", "The file's name should begin with {expected}")
    NOT_TODAY = (901, "дата сообщения не сегодняшняя", "the message is not dated today")
    RECIPIENT_MISPRINT = (902, "верный адрес получателя - {expected}", "the recipient's right address is {expected}")
    RUSSIANS_ONLY = (903, "поле предназначено для российских лиц", "this field is meant for Russian persons and companies")
    INTERMEDIARY_COUNTRY = (904, "посредник {value} зарегистрирован с другой страной", "the intermediary {value} is registered with another country")
    LONG_TCA_CODE = (905, "код ТКС длиннее 12 символов", "the TCA code is longer than 12 characters")
    SALES_IGNORED = (906, "признак действует только для типов m и x и не учтен", "ignored: this flag is for types m and x only")
    GARBLED_NAME = (907, "в слове смешаны алфавиты или регистр: проверьте кодировку файла", "a word mixes alphabets or letter case: check the file's encoding")
    COLUMN_IGNORED = (908, "неизвестный столбец пропущен", "an unknown column, ignored")
    CODE_RECOMPUTED = (909, "не учтено: регистрационный код будет {expected}", "ignored: the registration code will be {expected}")
    START_IGNORED = (910, "задается только для новой записи, эта действует с {day}", "only a new record can be dated: this one is in force from {day}")
    CELL_SPANS_LINES = (911, "значение в кавычках захватило следующие строки файла", "a quoted value takes in the file's next lines")
    OWN_TCA_TYPE = (912, "тип собственного ТКС {tca} больше не соответствует участнику", "the type of the own TCA {tca} no longer suits the participant")
    UNUSUAL_BIK = (913, "в БИК есть буквы", "the BIK has letters in it")
    QUOTES_DROPPED = (914, "кавычки в наименовании убраны", "the quotes in the name were dropped")
    UNUSUAL_INN = (915, "обычно в ИНН или КИО 5, 10 или 12 цифр", "an INN or a KIO usually has 5, 10 or 12 digits")
    BIK_UNKNOWN = (916, "такого БИК нет в справочнике Банка России", "the Bank of Russia's directory has no such BIK")
    OTHER_CORRESPONDENT = (917, "по справочнику у банка другой корреспондентский счет: {expected}", "the directory gives the bank another correspondent account: {expected}")
    NOT_BOOKED = (918, "Запись не проведена банком или нулевая и пропущена", "The entry is zero or not booked by the bank, and was skipped")
    NO_END_MARK = (919, "В файле нет строки КонецФайла: возможно, он обрезан", "The file has no КонецФайла line, and may be cut off")

    # Why a payment on a statement waits for staff.
    UNBALANCED = (930, "Остатки выписки не сходятся с ее платежами", "The statement's balances do not add up")
    POSSIBLE_DUPLICATE = (931, "Возможно, этот платеж уже был в другой выписке", "This payment may already have come on another statement")
    OTHER_CURRENCY = (932, "В этой валюте клиринговый центр средства не учитывает", "The house keeps no money in this currency")
    REVERSAL = (933, "Это сторно банка", "This is the bank's reversal of an earlier entry")
    BETWEEN_OWN_ACCOUNTS = (934, "Это перевод между счетами клирингового центра", "This is a transfer between the house's own accounts")
    BATCH_NOT_ITEMISED = (935, "Суммы платежей в составе записи не сходятся с ее суммой", "The entry's transactions do not add up to its amount")
    PURPOSE_UNCLEAR = (936, "Назначение не указывает одну фирму и один ТКС или фонд", "The purpose does not name one firm and one TCA or fund")
    FIRM_UNKNOWN = (937, "Фирма {value} не зарегистрирована", "The firm {value} is not registered")
    FIRMS_TCA_UNKNOWN = (938, "У фирмы нет ТКС {value}", "The firm has no TCA {value}")
    OTHER_CONTRACT = (939, "Указан не тот договор, что числится за фирмой", "The purpose names another contract than the firm's")
    GUARANTORS_MONEY = (940, "Похоже, это взнос гаранта", "This looks like a guarantor's contribution")
    NO_SUCH_WITHDRAWAL = (941, "Нет поручения на вывод с таким номером и суммой", "No withdrawal has this number and amount")
    OTHER_PAYEE = (942, "Счет получателя не тот, что в поручении {order}", "The payee's account is not that of order {order}")
    WITHDRAWAL_CLOSED = (943, "Поручение {order} уже оплачено или отменено", "Order {order} is already paid or called off")
    ENTRY_REVERSED = (944, "Проводка по платежу сторнирована", "The payment's entry was reversed")
    MAY_BE_REVERSED = (945, "В этой же выписке есть сторно на ту же сумму", "The same statement has a reversal of this amount")
    BANK_CHARGE = (946, "Это комиссия банка", "This is the bank's charge")

    # fmt: on
