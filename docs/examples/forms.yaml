# A synthetic study with case report forms, a log and an unscheduled visit. docs/forms.md explains it.
id: pressure
title: Blood pressure after surgery
synthetic: true
sites:
  - { id: leeds, name: Leeds, timeZone: Europe/London, country: GB }
  - { id: seoul, name: Seoul, timeZone: Asia/Seoul, country: KR }

fields:
  born: { type: date, label: Date of birth, identifying: true, max: today }
  age: { type: integer, unit: years, formula: "rounddown(datediff([born], 'today', 'y'))" }
  sex: { type: choice, options: [{ code: F, label: Female }, { code: M, label: Male }] }
  pregnant: { type: boolean, showIf: "[sex] = 'F'" }
eligibility:
  - { id: adult, text: Aged 18 or over, field: age, min: 18 }
  - { id: not-pregnant, text: Not pregnant, require: "[sex] = 'M' or [pregnant] = 0" }

missingReasons:
  - { id: device, text: The device failed }

forms:
  vitals:
    title: Vital signs
    items:
      - { id: weight, section: Body, label: Weight, type: number, unit: kg, min: 1, max: 400, expect: { min: 35, max: 200 }, required: true }
      - { id: height, label: Height, type: number, unit: cm }
      - { id: bmi, label: Body mass index, type: number, formula: "round([weight] / ([baseline][height] / 100) ^ 2, 1)" }
      - { id: sbp, section: Blood pressure, label: Systolic pressure, type: integer, unit: mmHg }
      - { id: dbp, label: Diastolic pressure, type: integer, unit: mmHg }
      - { id: smokes, section: Habits and symptoms, label: Smokes, type: boolean }
      - { id: per_day, label: Cigarettes a day, type: integer, showIf: "[smokes] = 1", required: true }
      - id: symptoms
        label: Symptoms
        type: choices
        options: [{ code: N, label: Nausea }, { code: H, label: Headache }, { code: "0", label: None, alone: true }]
      - { id: remarks, label: Remarks, type: note }
    checks:
      - { id: pressure, require: "[sbp] > [dbp]", text: The systolic pressure should be above the diastolic }
  contact:
    title: Contact details
    items:
      - { id: phone, label: Telephone, type: text, format: phone, identifying: true }
      - { id: call_at, label: Best time to call, type: time }
  diary:
    title: Home diary
    by: participant
    items:
      - { id: dizzy, label: "Have you felt dizzy this week?", type: boolean }
      - { id: dizzy_days, label: "On how many days?", type: integer, min: 1, max: 7, showIf: "[dizzy] = 1" }
  medications:
    title: Medications
    log: true
    items:
      - { id: drug, label: Medicine, type: text, required: true }
      - { id: started, label: "When was [drug] started?", type: date, partial: true, max: today }
      - { id: stopped, label: Stopped, type: date, partial: true, max: today }
    checks:
      - { id: order, require: "[stopped] >= [started]", text: A medicine cannot stop before it starts }

visits:
  - { id: baseline, anchor: enrollment, day: 0, window: { late: 3 }, instruments: [qor15], forms: [vitals, contact] }
  - { id: week4, anchor: enrollment, day: 28, window: { early: 7, late: 7 }, forms: [vitals, diary] }
  - { id: extra, unscheduled: true, forms: [vitals] }

withdrawalReasons:
  - { id: consent, text: Consent withdrawn, final: true }
  - { id: lost, text: Lost to follow-up }
