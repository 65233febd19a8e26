<?xml version='1.0' encoding='windows-1251'?>
<PP02Q>
  <initiator_code>ALFA</initiator_code>
  <instr_num>EX2</instr_num>
  <instr_date>2026-12-01</instr_date>
  <send_code>000200201A</send_code>
  <reci_code>000100101A</reci_code>
  <security_c>XXDEMO000023</security_c>
  <security_q>60</security_q>
  <deal_reference>DEAL3</deal_reference>
  <is_counterparty_instruction>Y</is_counterparty_instruction>
</PP02Q>
