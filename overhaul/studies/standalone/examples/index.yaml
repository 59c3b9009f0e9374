# Is the fleet's state getting better, and which depot is worst?   overhaul study index THIS_FILE
note: Incidents on Ukrainian Railways, from T. Hryshechkina's dissertation (Dnipro, 2021), table 4.2.
variance_share: 0.85   # Keep components until they hold this share of the variance.
weights: variance      # Or published: inversely to the variance, as the dissertation's formulas have it.

# Indicators are taken to be worse when higher. Name any exceptions, any to divide by another column ("*" is all
# of them), and any columns to leave out.
# higher_is_better: [Availability]
# divide_by: {"*": km}
# ignore: [Other equipment]

# A row for each period or depot, named in the first column. Paste a table here, with commas, semicolons or tabs
# between its cells; or name a spreadsheet, as in `rows: indicators.xlsx`; or give the spreadsheet as the file.
rows: |
  year,Signal passed at danger,Derailment or collision while shunting,Uncoupling or broken coupler,Staff error incident,Traction unit fault incident,Cause: poor depot repair,Cause: crew error,Cause: poor works repair,Cause: technical,Cause: other,Diesel engine,Main generator,Power transformers,Traction motors,Auxiliary mechanical equipment,Auxiliary electrical equipment,Traction drive,Wheelsets,Axle boxes,Wheel-motor unit,Power circuits,Control circuits,Power apparatus,Control apparatus,Battery,Brakes,Safety devices,Mechanical equipment,Roof equipment,Coupler,Bogie and underframe,Other equipment,Equipment failure by crew error
  2008,3,4,1,0,234,168,87,34,29,6,36,1,2,27,9,6,0,5,19,23,43,54,12,1,6,21,0,0,18,2,2,5,32
  2009,1,7,1,0,207,175,77,19,41,9,30,3,4,24,12,1,0,2,21,11,43,57,16,3,9,21,1,4,20,1,5,0,30
  2010,0,19,2,0,186,170,78,24,36,0,32,4,4,35,2,3,2,2,13,23,44,32,7,2,6,20,2,0,16,0,8,0,51
  2011,7,21,0,6,195,157,63,12,45,5,30,1,2,27,20,14,2,1,15,5,23,21,25,10,3,18,0,0,10,0,8,1,45
  2012,3,16,4,48,200,146,72,8,29,2,32,2,1,27,11,2,0,2,9,6,37,29,8,1,3,12,0,12,13,0,0,1,49
  2013,4,0,0,47,186,131,72,10,18,2,28,1,3,37,6,0,0,0,13,5,32,15,12,1,4,9,0,5,15,0,0,0,47
  2014,3,0,0,56,150,116,68,2,18,9,29,4,5,20,8,0,0,0,7,9,19,17,7,0,4,6,0,6,9,0,0,7,56
  2015,5,0,0,40,173,113,67,0,33,0,37,2,4,18,8,0,0,0,10,3,24,15,15,3,3,12,0,3,12,0,0,0,40
