// A stand-in for the few members of DWSIM that capepinch calls. Its one fluid boils at 100 °C at any pressure,
// with 4 kJ/(kg K) as a liquid, a latent heat of 2000 kJ/kg and 2 kJ/(kg K) as a vapour.
// A <Fault> element in a stream or at the root makes it misbehave. As in DWSIM, objects come behind interfaces.
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Threading;
using System.Xml.Linq;

namespace DWSIM.GlobalSettings
{
    public static class Settings
    {
        public static bool CheckForUpdates = true;
    }
}

namespace DWSIM.Automation
{
    public interface INamed
    {
        string Name { get; }
    }

    public class Saved : INamed
    {
        public XElement Xml;
        public string Name => (string)Xml.Element("Name");
        public virtual List<XElement> SaveData() => Xml.Elements().ToList();
    }

    public class Graphic : Saved
    {
        public bool Active = true, Calculated;
        public string Text;
        public string Tag => (string)Xml.Element("Tag");
    }

    public class Package : Saved
    {
        public string UniqueID = "PP-1";
        public object CurrentMaterialStream, Flowsheet;
        public Package Clone() => new Package { Xml = Xml, UniqueID = "copy" };
    }

    public class Unit : Saved
    {
        public Graphic GraphicObject;
        public Flowsheet Owner;
        public bool Calculated;
        public string ErrorMessage;
        public Flowsheet GetFlowsheet() => Owner;
    }

    public class CustomUO : Unit
    {
        public Dictionary<string, double> InputVariables, OutputVariables;
        public Dictionary<string, string> InputStringVariables;

        public CustomUO(XElement xml)
        {
            Func<XElement, string> key = item => (string)item.Attribute("Key");
            Func<XElement, string> text = item => (string)item.Attribute("Value");
            Func<XElement, double> number = item => double.Parse(text(item), CultureInfo.InvariantCulture);
            InputVariables = xml.Element("InputVariables").Elements().ToDictionary(key, number);
            OutputVariables = xml.Element("OutputVariables").Elements().ToDictionary(key, number);
            InputStringVariables = xml.Element("InputStringVariables").Elements().ToDictionary(key, text);
        }

        public override List<XElement> SaveData() => new List<XElement> {
            Xml.Element("Type"), Xml.Element("Name"),
            Items("InputVariables", InputVariables), Items("InputStringVariables", InputStringVariables) };

        static XElement Items<T>(string name, Dictionary<string, T> variables) => new XElement(name,
            variables.Select(v => new XElement("Item", new XAttribute("Key", v.Key), new XAttribute("Value", v.Value))));
    }

    public class Compound
    {
        public string Name = "Boilane";
        public double MoleFraction;
    }

    public class Phase
    {
        public Dictionary<string, Compound> Compounds = new Dictionary<string, Compound> { ["Boilane"] = new Compound() };
        public double molarfraction;
        public Phase Properties => this;
    }

    public class MaterialStream : Unit
    {
        public Phase[] Phases = { new Phase(), new Phase(), new Phase() };
        public bool AtEquilibrium;
        Package package;
        string spec;
        double celsius, enthalpy;

        [System.Runtime.InteropServices.DllImport("libc")]
        static extern void abort();

        public object Clone() => new MaterialStream { Xml = Xml, Owner = Owner, package = GetPropertyPackageObject() };
        public Package GetPropertyPackageObject() => (Package)Owner.PropertyPackages["PP-1"];
        public void SetPropertyPackage(object value) { package = (Package)value; }
        public void SetFlashSpec(string value) { spec = value; }
        public void SetMassFlow(double value) { }
        public void SetPressure(double value) { if (value < 1e4) throw new ArgumentException("not pascals"); }
        public void SetMassEnthalpy(double value) { enthalpy = value; }
        public void SetTemperature(double value) { celsius = value - 273.15; }
        public double GetTemperature() => celsius + 273.15;
        public double GetMassEnthalpy() => enthalpy;

        public void Calculate(bool equilibrium, bool properties)
        {
            package.CurrentMaterialStream = this;
            var fault = (string)Xml.Element("Fault");
            if (fault == "throws") throw new InvalidOperationException("no convergence\nat line 7");
            if (fault == "hangs") Thread.Sleep(Timeout.Infinite);
            if (fault == "crashes") abort();
            if (spec == "PVF") enthalpy = 400 + 2000 * Phases[2].molarfraction;
            if (spec == "PT") enthalpy = celsius < 100 ? 4 * celsius : 2200 + 2 * celsius;
            if (fault == "strays") enthalpy += 500;
            celsius = enthalpy < 400 ? enthalpy / 4 : Math.Max(100, (enthalpy - 2200) / 2);
            if (fault == "nan") celsius = double.NaN;
        }
    }

    public class Flowsheet
    {
        public Dictionary<string, INamed> SimulationObjects = new Dictionary<string, INamed>(),
            GraphicObjects = new Dictionary<string, INamed>(), PropertyPackages = new Dictionary<string, INamed>(),
            SelectedCompounds = new Dictionary<string, INamed>(), Reactions = new Dictionary<string, INamed>(),
            ReactionSets = new Dictionary<string, INamed>();
        public bool Solved, DynamicMode;
        public string ErrorMessage = "", Fault, Script, StartScript;
        public void UpdateInterface() { }
    }

    public class Automation3
    {
        public Automation3()
        {
            if (GlobalSettings.Settings.CheckForUpdates) throw new Exception("the update check is on");
        }

        public Flowsheet LoadFlowsheet2(string path)
        {
            Console.WriteLine("DWSIM prints what it likes");
            var root = XDocument.Load(path).Root;
            Func<string, string> script = moment => (string)root.Elements("ScriptItems").Elements()
                .Where(item => (string)item.Element("LinkedEventType") == moment).Elements("ScriptText").FirstOrDefault();
            var sheet = new Flowsheet {
                Fault = (string)root.Element("Fault"), Script = script("SolverFinished"), StartScript = script("SolverStarted") };
            if (sheet.Fault == "unloadable") throw new InvalidDataException("a unit's library is missing");
            foreach (var xml in root.Element("GraphicObjects").Elements())
                sheet.GraphicObjects[(string)xml.Element("Name")] = new Graphic { Xml = xml, Text = (string)xml.Element("Text") };
            foreach (var xml in root.Element("SimulationObjects").Elements())
            {
                var type = (string)xml.Element("Type");
                var unit = type.EndsWith("MaterialStream") ? new MaterialStream() : type.EndsWith("CustomUO") ? new CustomUO(xml) : new Unit();
                unit.Xml = xml;
                unit.Owner = sheet;
                unit.GraphicObject = (Graphic)sheet.GraphicObjects[unit.Name];
                sheet.SimulationObjects[unit.Name] = unit;
            }
            sheet.PropertyPackages["PP-1"] = new Package { Xml = new XElement("PropertyPackage") };
            return sheet;
        }

        public List<Exception> CalculateFlowsheet4(Flowsheet sheet)
        {
            if (sheet.Fault == "throws") throw new Exception("Infinite loop detected");
            var errors = new List<Exception>();
            if (sheet.Fault == "unsolvable") errors.Add(new Exception("the recycle diverged"));
            sheet.Solved = errors.Count == 0;
            sheet.ErrorMessage = sheet.Solved ? "" : errors[0].ToString();
            ((Unit)sheet.SimulationObjects["U1"]).ErrorMessage = sheet.Solved ? "" : errors[0].Message + "\r\n";
            foreach (Unit unit in sheet.SimulationObjects.Values) unit.Xml.SetElementValue("Calculated", sheet.Solved);
            return errors;
        }
    }
}
