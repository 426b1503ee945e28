forms:
  history:
    title: Medical history
    items:
      - { id: hospital_number, section: Identification, label: Hospital number, type: text, identifying: true, help: "Synthetic. Only the site and its monitors see it, and no export has it." }
      - id: conditions
        section: Health before surgery
        label: Known conditions
        type: choices
        required: true
        options:
          - { code: htn, label: High blood pressure }
          - { code: dm, label: Diabetes }
          - { code: asthma, label: Asthma }
          - { code: none, label: None of these, alone: true }
      - { id: dm_since, label: Diabetes since, type: date, partial: true, max: today, showIf: "[conditions(dm)]", required: true, help: The year is enough. }
      - { id: smokes, label: Smokes, type: boolean, required: true }
      - { id: per_day, label: Cigarettes a day, type: integer, min: 0, max: 200, expect: { max: 60 }, showIf: "[smokes] = 1", required: true }
      - { id: remarks, label: Remarks, type: note }
  vitals:
    title: Vital signs
    items:
      - { id: kg, section: Body, label: Weight, type: number, unit: kg, min: 1, max: 400, expect: { min: 35, max: 200 }, required: true }
      - { id: bmi, label: Body mass index, type: number, unit: kg/m², formula: "round([kg] / ([height] / 100) ^ 2, 1)", help: From the height at screening. }
      - { id: temperature, label: Temperature, type: number, unit: °C, min: 25, max: 45, expect: { min: 35, max: 40 } }
      - { id: sbp, section: Circulation, label: Systolic pressure, type: integer, unit: mmHg, min: 30, max: 300, expect: { min: 80, max: 200 }, required: true }
      - { id: dbp, label: Diastolic pressure, type: integer, unit: mmHg, min: 10, max: 200, required: true }
      - { id: pulse, label: Pulse, type: integer, unit: per minute, min: 10, max: 300, expect: { min: 40, max: 140 } }
    checks:
      - { id: pressure, require: "[sbp] > [dbp]", text: The systolic pressure should be above the diastolic. }
  medications:
    title: Medications
    log: true
    items:
      - { id: drug, label: Medicine, type: text, required: true }
      - { id: dose, label: Daily dose, type: number, unit: mg, min: 0 }
      - { id: route, label: Route, type: choice, options: [{ code: PO, label: By mouth }, { code: IV, label: Into a vein }, { code: INH, label: Inhaled }] }
      - { id: started, label: Started, type: date, partial: true, max: today, required: true }
      - { id: ongoing, label: "Is [drug] still taken?", type: boolean }
      - { id: stopped, label: Stopped, type: date, partial: true, max: today, showIf: "[ongoing] = 0", required: true }
    checks:
      - { id: order, require: "[stopped] >= [started]", text: A medicine cannot stop before it starts. }
