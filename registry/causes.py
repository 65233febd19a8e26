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

    # fmt: on
