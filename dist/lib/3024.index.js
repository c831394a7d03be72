"use strict";exports.id=3024,exports.ids=[3024],exports.modules={5848:(function(U,v,n){n.d(v,{g:function(){return g}});var D=n(3325),h=n(3903);function g({id:l,severity:i,summary:c,explanation:u,example:_}){const O=[`## ${l}`,`${c} Default: **${i}**.`,u];return _&&(_.config&&O.push("With this config:",(0,h.OF)("yaml",[_.config.trimEnd()])),O.push((0,h.OF)("jsonc",["// Flagged",L(_.bad),"","// Passes",L(_.good)]))),`${O.join(`

`)}
`}function L(l){return Object.entries(l).map(([i,c])=>`"${i}": ${JSON.stringify(c).replaceAll('","','", "')}`).join(`,
`)}function C(){const l=[...STAND_ALONE].map(i=>`\`${i}\``);return`# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the first in this table. The findings of ${inProse(l,l.length)} are never folded away. [Configuration](config.md) changes severities, and [waivers](waivers.md) accept findings.`}function P(){const i=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:c,severity:u,summary:_})=>`| [\`${c}\`](#${c}) | ${u} | ${_} |`)].join(`
`);return`${C()}

${i}

${RULES.map(g).join(`
`)}`}}),5881:(function(U,v,n){n.r(v),n.d(v,{sarifReport:function(){return K}});var D=n(6760),h=n.n(D),g=n(3136),L=n.n(g),C=n(177),P=n(9729),l=n(7836),i=n(3325),c=n(4396),u=n(5697),_=n(8105),O=n(2794),A=n(5848),W=n(7476),M=n(5594);const x=25e3,B=1e3,$={error:"error",warning:"warning",notice:"note"};function K(t){const{findings:e,loadedCatalog:s,job:o}=t,r=N(o.cwd),d=new Set((0,l.md)(e).slice(0,x)),f=(0,_.u)(a=>r(a).uri),E=e.flatMap(a=>{const m={"overreach/v1":f(a)};return d.has(a)?[{...S(a,r),partialFingerprints:m}]:[]}),p=[{level:"note",message:{text:R((0,M.WP)(s))}}];if(d.size<e.length){const a=`Only the ${(0,u.Dx)(d.size)} gravest of ${(0,u.Dx)(e.length)} findings are listed.`;p.push({level:"warning",message:{text:a}})}const I={name:"Overreach",semanticVersion:(0,C.r)(),rules:i.y.map(y)};return(0,O.jsonText)({$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:I},invocations:[{executionSuccessful:!0,toolExecutionNotifications:p}],columnKind:"utf16CodeUnits",results:E,properties:{catalog:(0,M.C_)(s)}}]})}function y(t){const{id:e,summary:s,explanation:o,severity:r}=t;return{id:e,name:e.replace(/(?:^|-)(\w)/g,(d,f)=>f.toUpperCase()),shortDescription:{text:s},fullDescription:{text:(0,u.vI)(o,B)},help:{text:`${s}

${o}`,markdown:(0,A.g)(t)},defaultConfiguration:{level:$[r]},properties:{tags:["security","azure","rbac"]}}}function S(t,e){const{rule:s,severity:o,span:r,details:d=[],fix:f,narrower:E}=t,p=(0,W.F9)(t),a=[[(0,M.Pl)(t),(0,M.Rn)(t)].filter(Boolean).join(", ").replace(/(?<![.?])$/,"."),...d,...p?`Help: ${p}`.split(`
`):[]],m=f?[f,...E?[E]:[]]:[];return E&&!f&&a.push(`${E.description} ${E.patterns.join(", ")}`),{ruleId:s,ruleIndex:i.y.findIndex(({id:j})=>j===s),level:$[o],message:{text:a.map(R).join(`
`)},locations:[{physicalLocation:{artifactLocation:e(r),region:T(r)}}],...m.length>0&&{fixes:m.map(j=>F(j,e))}}}function F({description:t,edit:{span:e,text:s}},o){const r={deletedRegion:T(e),insertedContent:{text:s}};return{description:{text:R(t)},artifactChanges:[{artifactLocation:o(e),replacements:[r]}]}}function T(t){const{line:e,column:s,endLine:o,endColumn:r}=(0,c.x5)(t);return{startLine:e,startColumn:s,endLine:o,endColumn:r}}function R(t){return(0,u.g$)(t).replace(/[\\[\]]/g,"\\$&").replace(/[{}]/g,"$&$&")}function N(t){const e=(0,P._M)(t);return({source:{path:s}})=>{const o=(0,D.resolve)(t,s);return(0,D.isAbsolute)(s)||!(0,P.gR)(e,o)?{uri:(0,g.pathToFileURL)(o).href}:{uri:Buffer.from((0,P.iZ)(e,o)).toString().split("/").map(encodeURIComponent).join("/")}}}})};
