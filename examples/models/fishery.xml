<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="fishery" name="Fish in a lake, half of them caught whenever their density reaches 40">
    <listOfCompartments>
      <compartment id="lake" size="20" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="fish" compartment="lake" initialConcentration="5"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="r" value="0.1" constant="true"/>
      <parameter id="K" value="50" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="growth" reversible="true">
        <listOfProducts>
          <speciesReference species="fish" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/> <ci>lake</ci> <ci>r</ci> <ci>fish</ci>
              <apply> <minus/> <cn>1</cn> <apply> <divide/> <ci>fish</ci> <ci>K</ci> </apply> </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="harvest" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply> <gt/> <ci>fish</ci> <cn>40</cn> </apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="fish">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply> <divide/> <ci>fish</ci> <cn>2</cn> </apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
